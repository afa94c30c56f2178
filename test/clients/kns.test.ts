import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { startKdeStore, storeFile, storeItem } from '../backends/kde-store';
import { forThisTest } from '../backends/kde-store/gateway';
import { kns, probes } from '../support/probes';
import { PROJECT_DIR, runCli, spawnGateway } from '../support/processes';
import { describeWith } from '../support/requirements';
import { scratchDir } from '../support/scratch';
import { eventually } from '../support/servers';

type Entry = { id: string; name: string };

const FILE_NAME = 'Röd måne #1.txt';

async function serve(...args: string[]) {
  const gateway = await spawnGateway(args);
  await forThisTest(Promise.resolve({ close: () => gateway.stop() }));
  return gateway;
}

async function command(...args: string[]) {
  expect(await runCli(args)).toMatchObject({ status: 0 });
}

/** One user's KNewStuff, which remembers what it has installed and caches what it has fetched. */
function desktopAt(gatewayUrl: string) {
  const home = scratchDir();
  return async (action: string, keys: Record<string, string | number> = {}) => {
    const reply = await kns(`${gatewayUrl}/providers.xml`, 'Wallpapers', action, keys, { home });
    expect(reply).toMatchObject({ exit: 0, error: null });
    return reply.data;
  };
}

function installed(version: string, bytes: string) {
  const sha256 = createHash('sha256').update(bytes).digest('hex');
  return {
    status: 'Installed',
    version,
    installedFiles: [{ path: expect.stringMatching(`/${FILE_NAME}$`), sha256 }],
  };
}

/** Takes the item "Red Moon" from its version 1.10, with the bytes "old", to 1.11 with "new". */
async function installAndUpdate(gatewayUrl: string, release: () => Promise<unknown>) {
  const desktop = desktopAt(gatewayUrl);

  const listed: Entry[] = await desktop('list');
  expect(listed.map(({ name }) => name)).toEqual(expect.arrayContaining(['Red Moon', 'C++ Logo']));
  expect(await desktop('list', { search: 'c++' })).toMatchObject([{ name: 'C++ Logo' }]);
  const id = String(listed.find(({ name }) => name === 'Red Moon')?.id);

  expect(await desktop('install', { id, from: 'list' })).toMatchObject(installed('1.10', 'old'));
  expect(await desktop('updates')).toEqual([]);

  await release();
  await eventually(async () =>
    expect(await desktop('updates')).toMatchObject([{ id, updateVersion: '1.11' }]),
  );
  expect(await desktop('install', { id })).toMatchObject(installed('1.11', 'new'));
  expect(await desktop('updates')).toEqual([]);
}

async function startStore() {
  const items = [
    storeItem(1, { name: 'Red Moon', version: '1.10', files: [storeFile(FILE_NAME, 'old')] }),
    storeItem(2, { name: 'C++ Logo' }),
    // Listed first, so that the others are lost if it ends KNewStuff's reading.
    storeItem(3, { description: 'A control \x0b character' }),
  ];
  const store = await forThisTest(startKdeStore({ items }));
  const release = () =>
    Object.assign(store.item(1), { version: '1.11', files: [storeFile(FILE_NAME, 'new')] });
  return { store, release };
}

jest.setTimeout(180_000);

describeWith(probes, 'KNewStuff lists, searches, installs and updates through', () => {
  test('serve --demo', async () => {
    const data = ['--data-dir', scratchDir()];
    const gateway = await serve('--demo', ...data);
    const desktop = desktopAt(gateway.url);
    const [sample]: Entry[] = await desktop('list', { search: 'blue sky' });
    expect((await desktop('install', { id: sample.id })).installedFiles[0].size).toBeGreaterThan(0);
    expect(await desktop('updates')).toEqual([]);

    const folder = scratchDir();
    const publish = (name: string, version: string, bytes: string) => {
      const item = join(folder, 'Wallpapers', name);
      mkdirSync(item, { recursive: true });
      writeFileSync(join(item, 'item.yaml'), `version: ${version}\n`);
      writeFileSync(join(item, FILE_NAME), bytes);
    };
    publish('C++ Logo', '1', 'logo');
    publish('Red Moon', '1.10', 'old');
    await command('import', folder, ...data);

    await installAndUpdate(gateway.url, () => {
      publish('Red Moon', '1.11', 'new');
      return command('import', folder, ...data);
    });
  });

  test('serve --upstream', async () => {
    const { store, release } = await startStore();
    const data = ['--data-dir', scratchDir()];
    const gateway = await serve('--upstream', store.url, ...data);

    await installAndUpdate(gateway.url, () => {
      release();
      return command('cache', 'purge', ...data);
    });
  });

  test('the example with files: keep, also once the store is off', async () => {
    const { store, release } = await startStore();
    const config = join(scratchDir(), 'gateway.yaml');
    const example = readFileSync(join(PROJECT_DIR, 'config/kde-store.yaml'), 'utf8');
    writeFileSync(config, example.replace(/https:\S+/, store.url));
    const data = ['--config', config, '--data-dir', scratchDir()];
    const gateway = await serve(...data);

    await installAndUpdate(gateway.url, () => {
      release();
      return command('cache', 'purge', ...data);
    });
    await store.close();
    const another = desktopAt(gateway.url);
    expect(await another('install', { id: 1 })).toMatchObject(installed('1.11', 'new'));
  });

  test('a mirror whose store is off', async () => {
    const { store, release } = await startStore();
    const data = ['--data-dir', scratchDir()];
    await command('import', store.url, ...data);
    await store.close();
    const gateway = await serve(...data);

    await installAndUpdate(gateway.url, async () => {
      release();
      await store.open({ port: Number(new URL(store.url).port) });
      await command('import', store.url, ...data);
      await store.close();
    });
  });
});
