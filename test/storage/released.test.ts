import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { extract } from 'tar';
import { Secrets } from '../../src/core/secrets';
import { forThisTest } from '../backends/kde-store/gateway';
import { describeOnEachDatabase } from '../support/database';
import { startGateway } from '../support/gateway';
import { scratchDir } from '../support/scratch';
import { commandOn, configOn, contentsOf, FILES, filesOf } from './filled-store';

// Each archive is a backup of what `fill` stored with a released format, with the replies that the
// release gave. A new format adds one. None is ever changed or made again.
const RELEASED = join(__dirname, 'released');
const ARCHIVES = readdirSync(RELEASED);

async function unpack(archive: string) {
  const folder = scratchDir();
  await extract({ file: join(RELEASED, archive), cwd: folder });
  return folder;
}

async function expectWhole(config: Record<string, unknown>, folder: string) {
  const { key, contents } = JSON.parse(readFileSync(join(folder, 'replies.json'), 'utf8'));
  const gateway = await forThisTest(startGateway(config));
  expect(await contentsOf(gateway, key)).toMatchObject(contents);
  expect(await filesOf(gateway)).toEqual(FILES);
}

test.each(ARCHIVES)('the data folder in %s opens whole', async (archive) => {
  const folder = await unpack(archive);
  await expectWhole(configOn(undefined, folder), folder);
});

describeOnEachDatabase('a released backup', (freshDatabase) => {
  test.each(ARCHIVES)('%s is restored whole', async (archive) => {
    const folder = await unpack(archive);
    const config = configOn(await freshDatabase(), scratchDir());
    expect(await commandOn(config, 'restore', folder)).toMatchObject({ status: 0 });
    await expectWhole(config, folder);
  });
});

test('what a release has sealed or signed is still read', () => {
  const secrets = new Secrets('the secret of an earlier release');
  expect(secrets.unseal('purpose', 'MGQp1s-pGq4x9tnjuAHxdBWvyLmgfZUZpBUCTYCnCAAOmg')).toBe('pä:ss');
  expect(secrets.sign('purpose', 'text')).toBe('kWHAJYekJnlmurk0YTs-eDNQNfm-0kcoM8wFd6tQ968');
});
