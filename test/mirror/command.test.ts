import { startKdeStore, storeItem } from '../backends/kde-store';
import { forThisTest } from '../backends/kde-store/gateway';
import { CLI, runCli, start } from '../support/processes';
import { scratchDir } from '../support/scratch';
import { eventually } from '../support/servers';

describe('import URL', () => {
  test('resumes after kill -9, and exits with 1 while an item is lacking', async () => {
    const items = [storeItem(1), storeItem(2), storeItem(3), storeItem(4, { categoryId: 132 })];
    items[0].files[0].chunks = () => [Buffer.alloc(items[0].files[0].size)];
    const store = await forThisTest(startKdeStore({ items }));
    const args = [
      'import',
      store.url.slice(0, -1),
      '--category',
      '295',
      '--data-dir',
      scratchDir(),
    ];

    store.hold = ({ path }) => (path === 'content/data/2' ? new Promise(() => {}) : undefined);
    const first = start(process.execPath, [CLI, ...args]);
    await eventually(() => expect(store.count('content/data/2')).toBe(1), 50_000).finally(() =>
      first.stop('SIGKILL'),
    );
    store.reset();
    const { status, stdout, stderr } = await runCli(args);

    expect(status).toBe(1);
    expect(stdout + stderr).toMatch(/1 \(Item 1\).*MD5/);
    expect(stderr).toMatch(/0\/2 items, \d+ s left/);
    expect(new Set(store.fileHost.requests)).toEqual(new Set(['item-2.txt', 'item-1.txt']));
  });
});
