import { mkdirSync, readFileSync, renameSync, rmSync, symlinkSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { contentReading } from '../../../src/adapters/local/content/reading';
import { loadDemo } from '../../../src/adapters/local/import/demo';
import { importFolder } from '../../../src/adapters/local/import/folder';
import type { ContentQuery } from '../../../src/core/services/content/port';
import { openStorage, type Storage } from '../../../src/storage';
import { startGateway } from '../../support/gateway';
import { scratchDir } from '../../support/scratch';
import { download, forThisTest } from '../kde-store/gateway';
import { png, writeTree } from './content-helpers';

let storage: Storage;
let dataDir: string;
let folder: string;

beforeEach(async () => {
  dataDir = scratchDir();
  storage = await openStorage({ dataDir });
  folder = scratchDir();
});
afterEach(() => storage.close());

function load(files: Parameters<typeof writeTree>[1], options = {}) {
  return importFolder(storage, writeTree(folder, files), options);
}

async function stored() {
  const query = {
    categories: [],
    sort: 'alpha',
    page: 0,
    pageSize: 100,
  } as unknown as ContentQuery;
  return (await contentReading(storage.db).list(query, { providerId: '', address: '' })).items;
}

const MANIFEST = `name: 007
version: 1.10
summary: Café
description: |
  Two
  lines
author: Zoë
license: mit
tags: [dark, no]
previews: [Shots/A.png]
`;

test('loads folders and lone files, and skips litter', async () => {
  const report = await load({
    'Themes/bond/item.yaml': MANIFEST,
    'Themes/bond/theme #1.tar.gz': 'theme',
    'Themes/bond/shots/a.png': await png(8, 8),
    'Themes/bond/.DS_Store': 'x',
    'Themes/bond/Thumbs.db': 'x',
    'Themes/bond/item.yaml~': 'x',
    'Themes/Blue 1.10.tar.gz': 'blue',
    'Walls/E\u0301te\u0301.png': await png(8, 8),
    '__MACOSX/Walls/._x': 'x',
    '.git/objects/x': 'x',
  });
  expect(report).toMatchObject({ added: 3, problems: [], warnings: [] });
  expect(await stored()).toMatchObject([
    {
      name: '007',
      version: '1.10',
      description: 'Two\nlines\n',
      personId: 'Zoë',
      licenseId: '4',
      tags: 'dark,no',
      categoryName: 'Themes',
      files: [{ name: 'theme #1.tar.gz' }],
      previews: [{ picture: { name: 'a.png' }, thumbnail: { name: 'a-small.jpeg' } }],
    },
    { name: 'Blue 1.10', previews: [] },
    { name: 'Été', files: [{ name: 'Été.png' }], previews: [{ picture: { name: 'Été.png' } }] },
  ]);
});

test.each([
  ['a byte-order mark', Buffer.from(`\uFEFF${MANIFEST}`)],
  ['UTF-16', Buffer.from(`\uFEFF${MANIFEST}`, 'utf16le')],
  ['CRLF', Buffer.from(MANIFEST.replaceAll('\n', '\r\n'))],
])('an item.yaml with %s reads like a clean one', async (_, bytes) => {
  await load({ 'A/b/Item.YML': MANIFEST, 'A/b/f': 'f', 'A/b/shots/a.png': await png(8, 8) });
  expect(await load({ 'A/b/Item.YML': bytes })).toMatchObject({ unchanged: 1, problems: [] });
});

test("an item.yaml with Notepad's .txt is read, and is no download", async () => {
  await load({ 'A/b/item.yaml.txt': 'name: Noted', 'A/b/f': 'f' });
  expect(await stored()).toMatchObject([{ name: 'Noted', files: [{ name: 'f' }] }]);
});

test('a file downloads intact, whatever its name', async () => {
  const names = ['Röd måne #1.zip', '100% a+b&c;d?.zip', 'back\\slash.zip', 'two\nlines.zip'];
  await load(Object.fromEntries(names.map((name) => [`A/${name}`, name])));
  const gateway = await forThisTest(startGateway({ dataDir }));

  const { data } = await gateway.v1.get('content/data');
  const files = await Promise.all(data.map(({ downloadlink1 }) => download(downloadlink1)));
  expect(files.map(({ text }) => text).sort()).toEqual(names.sort());
});

test('a listed preview is no download, unless there is no other', async () => {
  const shown = { 'item.yaml': 'previews: p.png', 'p.png': await png(8, 8) };
  writeTree(join(folder, 'A/one'), { ...shown, 'f.zip': 'f' });
  writeTree(join(folder, 'A/two'), shown);
  await load({});
  expect(await stored()).toMatchObject([
    { files: [{ name: 'f.zip' }] },
    { files: [{ name: 'p.png' }] },
  ]);
});

test('run again, it changes only what changed, and ids stay', async () => {
  await load({ 'A/b.zip': 'b', 'A/c.zip': 'old' });
  utimesSync(join(folder, 'A/c.zip'), 0, 0);
  const before = await stored();
  expect(await load({})).toMatchObject({ added: 0, changed: 0, unchanged: 2 });

  // The same size and time, as from a reproducible build.
  writeTree(folder, { 'A/c.zip': 'new', 'A/a.zip': 'a' });
  utimesSync(join(folder, 'A/c.zip'), 0, 0);
  const moved = join(scratchDir(), 'moved');
  renameSync(folder, moved);
  expect(await importFolder(storage, moved)).toMatchObject({ added: 1, changed: 1, unchanged: 1 });

  const [, b, c] = await stored();
  expect(b).toEqual(before[0]);
  expect(c.id).toBe(before[1].id);
  expect(c.files[0].link).not.toEqual(before[1].files[0].link);
});

test.each([
  ['name: [', /item\.yaml/],
  ['name: A\nverison: 2', /verison/],
  ['tags: { a: b }', /tags/],
  ['previews: [../good.zip]', /preview "\.\.\/good\.zip" is not a file in its folder/],
])('an item with %j is reported, and stays as it was stored', async (manifest, why) => {
  await load({ 'A/bad/item.yaml': 'name: Kept', 'A/bad/f': 'f' });
  const report = await load({ 'A/bad/item.yaml': manifest, 'A/good.zip': 'g' }, { prune: true });
  expect(report.problems).toEqual([
    { what: expect.stringMatching(/A\/bad$/), why: expect.stringMatching(why) },
  ]);
  expect(await stored()).toMatchObject([{ name: 'good' }, { name: 'Kept' }]);
});

test.each<[string, number, (names: string[]) => Record<string, string>]>([
  ['files', 500, (names) => Object.fromEntries(names.map((name) => [`A/b/${name}`, 'bytes']))],
  ['tags', 100, (names) => ({ 'A/b/item.yaml': `tags: [${names}]` })],
  ['previews', 20, (names) => ({ 'A/b/item.yaml': `previews: [${names.fill('f0')}]` })],
])('an item has at most this many %s: %i', async (what, bound, filesFor) => {
  const loadWith = async (length: number) => {
    const names = Array.from({ length }, (_, n) => `f${n}`);
    return load({ ...filesFor(names), 'A/b/f0': await png(8, 8) });
  };

  expect(await loadWith(bound)).toMatchObject({ added: 1, problems: [] });
  const before = await stored();
  const { problems } = await loadWith(bound + 1);
  expect(problems).toMatchObject([{ why: expect.stringContaining(what) }]);
  expect(problems[0].why).toContain(` ${bound}`);
  expect(await stored()).toEqual(before);
});

test('says what it leaves out', async () => {
  const outside = writeTree(scratchDir(), { private: 'x' });
  mkdirSync(join(folder, 'A/empty'), { recursive: true });
  symlinkSync(join(outside, 'private'), join(folder, 'A/out.zip'));
  symlinkSync('nowhere', join(folder, 'A/dangling.zip'));
  const report = await load({ 'README.md': 'x', 'A/b/f.png': 'no picture', 'A/b/icons/i': 'i' });

  expect(report.added).toBe(1);
  expect(report.problems.map(({ why }) => why).join()).toMatch(/nowhere.*no file.*leads out/);
  expect(report.warnings?.map(({ why }) => why).join()).toMatch(/icons.*no thumbnail.*no category/);
});

test('an item that is gone is kept until it is pruned, and an empty folder prunes nothing', async () => {
  await load({ 'A/b.zip': 'b', 'A/c.zip': 'c' });
  rmSync(join(folder, 'A/c.zip'));
  expect(await load({})).toMatchObject({ missing: 1, removed: 0 });
  expect(await load({}, { prune: true })).toMatchObject({ missing: 0, removed: 1 });

  rmSync(join(folder, 'A'), { recursive: true });
  await expect(load({}, { prune: true })).rejects.toThrow(/holds no items/);
  expect(await stored()).toMatchObject([{ name: 'b' }]);
});

test('a stored file that was lost is stored again', async () => {
  await load({ 'A/b.zip': 'b' });
  const [{ hash }] = await storage.files.inUse();
  rmSync(storage.files.pathOf(hash));
  await load({});
  expect(readFileSync(storage.files.pathOf(hash), 'utf8')).toBe('b');
});

test('the demo fills an empty store alone, with previews and no account', async () => {
  expect([await loadDemo(storage), await loadDemo(storage)]).toEqual([true, false]);
  const items = await stored();
  expect(items.filter(({ files, previews }) => files[0] && previews[0])).toHaveLength(12);
  expect(await storage.db.selectFrom('people').selectAll().execute()).toEqual([]);
});
