import { appendFileSync, cpSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { forThisTest } from '../backends/kde-store/gateway';
import { create, ok } from '../backends/local/community/setup';
import { describeOnEachDatabase } from '../support/database';
import { startGateway } from '../support/gateway';
import { scratchDir } from '../support/scratch';
import { eventually } from '../support/servers';
import { commandOn, configOn, contentsOf, FILES, filesOf, fill } from './filled-store';

async function emptyStore(database?: string) {
  const config = configOn(database, scratchDir());
  return { config, gateway: await forThisTest(startGateway(config)) };
}

async function backedUp(database?: string) {
  const { config, gateway } = await emptyStore(database);
  const key = await fill(gateway);
  const folder = scratchDir();
  expect(await commandOn(config, 'backup', folder)).toMatchObject({ status: 0 });
  return { config, gateway, key, folder, contents: await contentsOf(gateway, key) };
}

function someFileIn(folder: string) {
  const paths = readdirSync(join(folder, 'files'), { recursive: true, encoding: 'utf8' });
  const files = paths.map((path) => join(folder, 'files', path));
  return files.find((path) => statSync(path).isFile()) as string;
}

describeOnEachDatabase('a backup', (freshDatabase) => {
  test('of SQLite loads into a new store, whose ids go on from there', async () => {
    const { folder, key, contents } = await backedUp();
    const config = configOn(await freshDatabase(), scratchDir());
    expect(await commandOn(config, 'restore', folder)).toMatchObject({ status: 0 });

    const gateway = await forThisTest(startGateway(config));
    expect(await contentsOf(gateway, key)).toEqual(contents);
    expect(await filesOf(gateway)).toEqual(FILES);
    expect(await create(gateway.v1.as(key), 'content/add', { name: 'New', type: 1 })).toBe('3');
    expect(await create(gateway.v1.as(key), 'event/add', { name: 'New', category: 10 })).toBe('2');
  });

  test('replaces what a serving store holds only when told to', async () => {
    const { config, gateway, folder, key, contents } = await backedUp(await freshDatabase());
    await gateway.v1.as(key).post('content/delete/1');

    const refused = await commandOn(config, 'restore', folder);
    expect(refused).toMatchObject({ status: 1, stderr: expect.stringContaining('--replace') });
    expect((await gateway.v1.get('content/data/1')).code).toBe(101);

    expect(await commandOn(config, 'restore', folder, '--replace')).toMatchObject({ status: 0 });
    await eventually(async () => expect(await contentsOf(gateway, key)).toEqual(contents));
    expect(await filesOf(gateway)).toEqual(FILES);
  });
});

test('a damaged backup is refused, and the store keeps what it has', async () => {
  const { config, gateway, folder, key } = await backedUp();
  await ok(gateway.v1.as(key).post('content/edit/1', { name: 'Newer', type: 1 }));
  const damages: [string, (copy: string) => void][] = [
    ['has no backup.json', (copy) => rmSync(join(copy, 'backup.json'))],
    ['missing or damaged', (copy) => appendFileSync(join(copy, 'store.sqlite'), 'x')],
    ['missing or damaged', (copy) => appendFileSync(someFileIn(copy), 'x')],
  ];
  for (const [reason, damage] of damages) {
    const copy = scratchDir();
    cpSync(folder, copy, { recursive: true });
    damage(copy);
    const result = await commandOn(config, 'restore', copy, '--replace');
    expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining(reason) });
  }
  expect((await gateway.v1.get('content/data/1')).data[0].name).toBe('Newer');
});

test('a backup names a file that the store has lost, and overwrites no folder', async () => {
  const { config, gateway, folder } = await backedUp();
  const lost = someFileIn(gateway.dataDir);
  rmSync(lost);

  const partial = await commandOn(config, 'backup', scratchDir());
  expect(partial).toMatchObject({ status: 1, stderr: expect.stringContaining(lost) });
  const refused = await commandOn(config, 'backup', folder);
  expect(refused).toMatchObject({ status: 1, stderr: expect.stringContaining('is not empty') });
});
