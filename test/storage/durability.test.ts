import { spawnSync } from 'node:child_process';
import { addCategory } from '../../src/adapters/local/content/categories';
import { forThisTest } from '../backends/kde-store/gateway';
import { ok } from '../backends/local/community/setup';
import { addItem, download, upload } from '../backends/local/content-helpers';
import { addUser, changeStore } from '../support/accounts';
import { basic, type OcsClient, surfacesAt } from '../support/client';
import { configFile } from '../support/config-file';
import { describeOnEachDatabase } from '../support/database';
import { startGateway } from '../support/gateway';
import { addressOf, CLI, spawnGateway, start } from '../support/processes';
import { dial } from '../support/raw-http';
import { describeWith } from '../support/requirements';
import { scratchDir } from '../support/scratch';
import { atOnce } from '../support/timing';
import { configOn } from './filled-store';

/** A store with a user and a category. */
async function newStore(database?: string) {
  const dataDir = scratchDir();
  const config = configOn(database, dataDir);
  const { key } = await addUser({ dataDir, config }, 'ann');
  await changeStore({ dataDir, config }, ({ trx }) => addCategory(trx, { name: 'Themes' }));
  return { config, dataDir, key };
}

async function itemWithFile(author: OcsClient) {
  const id = await addItem(author);
  await ok(upload(author, id, 'The earlier file'));
  return id;
}

describeOnEachDatabase('the embedded store', (freshDatabase) => {
  test('keeps all that it acknowledged before kill -9', async () => {
    const { config, key } = await newStore(await freshDatabase());
    const doomed = await spawnGateway(['--config', configFile(config)]);
    const ann = doomed.v1.as(key);
    const acknowledged: string[] = [];
    const write = async () => {
      while (acknowledged.length < 20) {
        const id = await addItem(ann);
        await ok(upload(ann, id, `The file of ${id}`));
        acknowledged.push(id);
      }
      await doomed.stop('SIGKILL');
    };
    await atOnce(4, () => write().catch(() => doomed.stop('SIGKILL')));

    const { v1 } = await forThisTest(startGateway(config));
    expect(acknowledged.length).toBeGreaterThanOrEqual(20);
    for (const id of acknowledged) expect((await download(v1, id)).text).toBe(`The file of ${id}`);
  });
});

test('an upload that breaks off or is too large leaves the earlier file', async () => {
  const { config, key } = await newStore();
  const { v1, url } = await forThisTest(startGateway({ ...config, limits: { upload: '1MB' } }));
  const id = await itemWithFile(v1.as(key));

  const cutShort = dial(
    url,
    [
      `POST /v1/content/uploaddownload/${id} HTTP/1.1`,
      ...['Host: localhost', `Authorization: ${basic(key)}`, 'Content-Length: 9000'],
      ...['Content-Type: multipart/form-data; boundary=edge', '', '--edge'],
      ...['Content-Disposition: form-data; name="localfile"; filename="new.zip"', '', 'A start'],
    ].join('\r\n'),
  );
  cutShort.socket.end();
  await cutShort.closed;
  expect(await upload(v1.as(key), id, Buffer.alloc(2 ** 20 + 1))).toMatchObject({
    message: 'The file is larger than 1 MB.',
  });
  expect((await download(v1, id)).text).toBe('The earlier file');
});

const IN_OWN_MOUNTS = ['--map-root-user', '--mount', 'sh', '-c'];
const smallDisk = {
  what: 'a mount namespace, for a disk of its own',
  met: spawnSync('unshare', [...IN_OWN_MOUNTS, 'mount -t tmpfs none /mnt']).status === 0,
  optional: true,
};

describeWith(smallDisk, 'on a disk of 12 MB', () => {
  // An upload is first received whole, and then copied into the store.
  test.each([
    ['while it arrives', 13],
    ['while it is stored', 7],
  ])('an upload that fills it %s is refused, and all goes on', async (_when, megabytes) => {
    const { config, dataDir, key } = await newStore();
    const disk = scratchDir();
    const serve = [CLI, 'serve', '--port', '0', '--config', configFile(config), '--data-dir', disk];
    const script =
      'mount -t tmpfs -o size=12m none "$1" && cp -r "$2"/. "$1" && shift 2 && exec "$@"';
    const names = ['sh', disk, dataDir, process.execPath];
    const server = start('unshare', [...IN_OWN_MOUNTS, script, ...names, ...serve]);
    await forThisTest(Promise.resolve({ close: () => server.stop('SIGKILL') }));
    const ann = surfacesAt(await addressOf(server)).v1.as(key);
    const id = await itemWithFile(ann);

    expect(await upload(ann, id, Buffer.alloc(megabytes * 2 ** 20))).toMatchObject({
      code: 503,
      message: expect.stringContaining('disk is full'),
    });
    expect((await download(ann, id)).text).toBe('The earlier file');
    await ok(upload(ann, id, 'A later file'));
    expect((await download(ann, id)).text).toBe('A later file');
  });
});
