import fc from 'fast-check';
import { execFileSync } from 'node:child_process';
import { existsSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import {
  checkArchive,
  MAX_ARCHIVE_BYTES,
  MAX_ENTRIES,
  MAX_UNPACKED_BYTES,
} from '../../../src/adapters/obs/source/archive';
import { writeSpecFile } from '../../../src/adapters/obs/source/spec-file';
import { Upload } from '../../../src/core/files';
import { describeWith, program } from '../../support/requirements';
import { scratchDir } from '../../support/scratch';
import { compressed, tar, tarGz, tarHeader, zip } from './archives';

const folder = scratchDir();

function check(bytes: Buffer, name = 'upload', size = bytes.length) {
  const path = join(folder, 'upload');
  writeFileSync(path, bytes);
  truncateSync(path, size);
  return checkArchive(new Upload(path, name, size));
}

describeWith(['bzip2', 'xz', 'zip'].map(program), 'a source archive', () => {
  const plain = tar({ 'tool/README': 'Hello' });
  const FORMATS: [string, () => Buffer][] = [
    ['.tar', () => plain],
    ['.tar.gz', () => gzipSync(plain)],
    ['.tar.bz2', () => compressed('bzip2', plain)],
    ['.tar.xz', () => compressed('xz', plain)],
    ['.zip', () => zip('Hello')],
  ];

  test.each(FORMATS)('is known as %s by its content', async (extension, make) => {
    expect(await check(make(), 'tool-1.0')).toBe(`tool-1.0${extension}`);
  });

  test.each(FORMATS)('is refused as a %s that is cut off', async (_extension, make) => {
    const cut = make().subarray(0, Math.min(make().length - 9, 514));
    await expect(check(cut)).rejects.toMatchObject({ kind: 'invalid', subject: 'localfile' });
  });

  test.each([
    ['Tool 1.0 (1).TGZ', 'Tool_1.0__1_.tgz'],
    ['_service', 'service.tar.gz'],
    ['%(id)\nName: x.tar.gz', 'id__Name__x.tar.gz'],
    ['日本.tar.gz', 'source.tar.gz'],
  ])('named %j is called %s', async (given, name) => {
    expect(await check(tarGz(), given)).toBe(name);
  });

  test('must hold a tar where it is compressed with gzip', async () => {
    for (const inner of [Buffer.from('Text'), Buffer.alloc(9000, 'Text'), tarGz()]) {
      await expect(check(gzipSync(inner))).rejects.toMatchObject({ subject: 'format' });
    }
  });

  test.each(['../up', 'tool/../../up', '/etc/motd'])('must not hold %s', async (path) => {
    await expect(check(tarGz({ [path]: 'Text' }))).rejects.toThrow('leads out of it');
  });

  test('has limits on its size, unpacked size and files', async () => {
    await expect(check(plain, 'large', MAX_ARCHIVE_BYTES + 1)).rejects.toThrow('512 MB');
    const bomb = tarHeader({ path: 'zeros', size: MAX_UNPACKED_BYTES + 1 });
    await expect(check(gzipSync(bomb))).rejects.toThrow('4 GB');
    const headers = Buffer.alloc((MAX_ENTRIES + 1) * 512, tarHeader({ path: 'a', size: 0 }));
    await expect(check(headers)).rejects.toThrow(`${MAX_ENTRIES} files`);
  });
});

describeWith(program('rpmspec'), 'a written spec file', () => {
  const marker = join(folder, 'expanded');
  const FIELDS = {
    name: 'Tool',
    version: '1.0',
    license: 'MIT',
    url: '',
    developers: '',
    summary: 'A tool',
    description: 'It works.',
    requirements: '',
  };

  /** What rpm itself makes of it. */
  function query(fields: Partial<typeof FIELDS>, format: string) {
    const path = join(folder, 'tool.spec');
    writeFileSync(path, writeSpecFile({ ...FIELDS, ...fields }, 'tool.tar.gz'));
    const options = { encoding: 'utf8', stdio: 'pipe' } as const;
    return execFileSync('rpmspec', ['--query', '--queryformat', format, path], options);
  }

  test('holds the fields as they were written', () => {
    const fields = {
      name: 'Köln Tool++',
      version: '2.0-rc1',
      summary: '100% %{name} $HOME',
      url: 'https://example.org/a%20b',
      requirements: 'bash >= 4, a working computer\npython3(abi)',
    };
    expect(query(fields, '%{name}|%{version}|%{summary}|%{url}|[%{requirename} ]')).toBe(
      'koln-tool++|2.0.rc1|100% %{name} $HOME|https://example.org/a%20b|bash python3(abi) ',
    );
  });

  test('takes no section, tag, macro or command from any field', () => {
    const piece = fc.constantFrom(
      ...['\n', '\r\n', '\u2028', ' ', '\t', '%', '%%', '\\', '#', '{', '}', 'word', '%{', '%('],
      ...['%post\nid', '%package x\nSummary: x', '%files', '%if 0', '%endif', '%include /nowhere'],
      ...['Requires: evil', 'Epoch: 7', '%define name evil', '%{lua:error()}', '%[1/0]', '%dnl'],
      `%(touch ${marker})`,
    );
    const text = fc.array(piece, { maxLength: 6 }).map((pieces) => pieces.join(''));
    const hostile = fc.record({
      name: text,
      version: text,
      license: text,
      url: text.map((path) => `https://example.org/?${path}`),
      developers: text,
      summary: text,
      description: text,
    });
    const untouched = '%{epoch} %{postin} [%{requirename}] %{arch};';
    fc.assert(
      fc.property(hostile, (fields) => {
        expect(query(fields, untouched)).toBe('(none) (none)  noarch;');
        expect(existsSync(marker)).toBe(false);
      }),
      { numRuns: 100 },
    );
  });
});
