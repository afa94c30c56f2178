import { PassThrough } from 'node:stream';
import { explainFullDisk } from '../../src/core/errors';
import { mirror, type MirrorJob } from '../../src/mirror';
import { fileIntervalMs } from '../../src/mirror/pace';
import { openStorage } from '../../src/storage';
import {
  generateItems,
  PICTURE,
  startKdeStore,
  storeFile,
  storeItem,
  type StoreOptions,
} from '../backends/kde-store';
import { download, forThisTest, linkOf } from '../backends/kde-store/gateway';
import { startGateway } from '../support/gateway';
import { scratchDir } from '../support/scratch';
import { listen } from '../support/servers';

/** A store and an empty mirror. Waiting takes no time: it moves the store's clock instead. */
async function setUp(options: StoreOptions) {
  const store = await forThisTest(startKdeStore(options));
  const dataDir = scratchDir();
  const storage = await forThisTest(openStorage({ dataDir }));
  const waits: number[] = [];
  const clock = {
    now: () => store.clockOffsetMs,
    async sleep(ms: number) {
      waits.push(ms);
      store.clockOffsetMs += ms;
      store.fault = store.fault === 'throttled' ? undefined : store.fault;
    },
  };
  const progressTo = new PassThrough({ encoding: 'utf8' });
  return {
    store,
    storage,
    waits,
    progress: () => String(progressTo.read()),
    run: (job: Partial<MirrorJob> = {}) =>
      mirror(storage, { url: store.url, categories: [], progressTo, clock, ...job }),
    serve: () =>
      forThisTest(
        startGateway({
          dataDir,
          backends: { here: { type: 'local' } },
          providers: [{ id: 'mirror', services: { content: 'here' } }],
        }),
      ),
  };
}

const plainItems = (count: number) => Array.from({ length: count }, (_, id) => storeItem(id + 1));

describe('a first run', () => {
  test('keeps ids, text, dates, unknown fields, previews and files', async () => {
    const written = {
      name: '007',
      version: '1.10',
      description: `🌅 ]]> ${'long '.repeat(200)}`,
      changelog: 'All new',
      changed: '2025-06-30T23:15:00-04:00',
      tags: 'blue,plasma##majorversion=6',
      score: 81,
    };
    const file = storeFile('Blå #1.zip', 'one', { version: '1.10', tags: 'data##mimetype=a/b' });
    const files = [file, storeFile('second.zip', 'two')];
    const item = storeItem(1126633, {
      ...written,
      files,
      previews: ['a.png'],
      extra: { later: '0.50' },
    });
    const { store, run, serve } = await setUp({ items: [item] });

    expect(await run()).toMatchObject({ added: 1, problems: [] });
    await store.close();
    const gateway = await serve();
    const [copy] = (await gateway.v1.get('content/data/1126633')).data;

    expect(copy).toMatchObject({
      ...written,
      personid: 'ann',
      typeid: 295,
      downloads: '12',
      later: '0.50',
      xdg_type: 'wallpapers',
      downloadname1: file.name,
      downloadmd5sum1: file.md5,
      download_version1: '1.10',
      downloadtags1: file.tags,
    });
    expect((await download(copy.previewpic1)).bytes).toEqual(PICTURE);
    expect((await download(copy.smallpreviewpic1)).bytes).toEqual(PICTURE);
    expect((await download(await linkOf(gateway, 1126633, 1))).text).toBe('one');
    expect((await download(await linkOf(gateway, 1126633, 2))).text).toBe('two');
  });

  test('copies the chosen categories and those below them', async () => {
    const { run, serve } = await setUp({ items: generateItems(8) });

    expect(await run({ categories: ['295'] })).toMatchObject({ added: 4 });
    expect(await run({ categories: ['132'], prune: true })).toMatchObject({ added: 2, removed: 0 });
    expect((await (await serve()).v1.get('content/categories')).data).toMatchObject([
      { id: 132, display_name: 'Full Icon Themes' },
      { id: 295 },
      { id: 299, name: 'KDE Wallpaper (other)', parent_id: '295' },
    ]);
  });

  test('reads on past a page that the store has left empty', async () => {
    const items = plainItems(102).map((item) => (item.id > 2 ? { ...item, files: [] } : item));
    const { run } = await setUp({ items });

    expect(await run()).toMatchObject({ added: 2 });
  });

  test('says what is wrong with a category or an address', async () => {
    const { store, run } = await setUp({ items: [] });

    await expect(run({ categories: ['icons'] })).rejects.toThrow('has the id 132');
    store.fault = 'html';
    await expect(run()).rejects.toThrow(/Cannot list the store at http.*a web page/);
  });
});

describe('a later run', () => {
  test('fetches nothing but the listing when nothing has changed', async () => {
    const { store, run, serve } = await setUp({ items: generateItems(3) });
    await run();
    store.reset();
    store.clockOffsetMs += 86_400_000;
    Object.assign(store.items[0], { downloads: 999_999, score: 3 });

    expect(await run()).toMatchObject({ added: 0, changed: 0, unchanged: 3 });
    expect(store.count()).toBe(store.count('content/data') + store.count('content/categories'));
    expect(store.fileHost.requests).toEqual([]);
    const { data } = await (await serve()).v1.get(`content/data/${store.items[0].id}`);
    expect(data).toMatchObject([{ downloads: '999999', score: 3 }]);
  });

  test('fetches only the files that have changed', async () => {
    const files = [storeFile('b.zip', 'same'), storeFile('c.zip', 'old')];
    const items = [storeItem(1, { files, previews: ['a.png'] }), storeItem(2)];
    const { store, run, serve } = await setUp({ items });
    await run();
    store.reset();
    store.item(1).files = [storeFile('a.zip', 'added'), files[0], storeFile('c.zip', 'new')];

    expect(await run()).toMatchObject({ changed: 1, unchanged: 1 });
    expect(store.fileHost.requests).toEqual(['a.zip', 'c.zip']);
    expect((await download(await linkOf(await serve(), 1, 3))).text).toBe('new');
  });

  test("looks again at an item that the store's cache gave older than its listing", async () => {
    const { store, run } = await setUp({ items: [storeItem(1, { version: '2.0' })] });
    store.hold = ({ path }) => {
      store.item(1).version = path === 'content/data' ? '1.0' : '2.0';
      store.hold = path === 'content/data/1' ? undefined : store.hold;
      return undefined;
    };
    await run();

    expect(await run()).toMatchObject({ changed: 1 });
  });

  test('keeps what the store has dropped, unless it is told to prune', async () => {
    const { store, run, serve } = await setUp({ items: plainItems(3) });
    await run();
    store.items.pop();
    // Not listed, but still there.
    store.item(2).files = [];

    expect(await run()).toMatchObject({ missing: 1, removed: 0 });
    expect(await run({ prune: true })).toMatchObject({ missing: 0, removed: 1 });
    expect((await (await serve()).v1.get('content/data')).total).toBe(2);
  });

  test('goes on where a store that went down left it, even within an item', async () => {
    const files = [storeFile('a.zip', 'a'), storeFile('b.zip', 'b')];
    const { store, run } = await setUp({
      items: [storeItem(1), storeItem(2, { files }), storeItem(3)],
    });
    store.hold = ({ path }) => {
      if (path === 'content/download/2/1') store.fault = 'http500';
      return undefined;
    };

    expect(await run()).toMatchObject({
      added: 1,
      problems: [{ why: expect.stringContaining('stopped answering') }],
    });
    store.reset();
    expect(await run()).toMatchObject({ added: 2, unchanged: 1, problems: [] });
    expect(store.fileHost.requests).toEqual(['b.zip', 'item-1.txt']);
  });
});

describe('what cannot be copied', () => {
  test('an item whose file fails its MD5 is named, and its earlier copy stays', async () => {
    const { store, run, serve } = await setUp({ items: plainItems(1) });
    await run();
    const damaged = { ...storeFile('a.zip', 'new'), chunks: () => [Buffer.from('bad')] };
    Object.assign(store.item(1), { name: 'Item\x1b[2J', version: '2.0', files: [damaged] });
    store.items.push(storeItem(2, { created: '2001-01-01T00:00:00+00:00' }));

    expect(await run()).toMatchObject({
      added: 1,
      changed: 0,
      problems: [{ what: '1 (Item [2J)', why: expect.stringMatching(/a\.zip.*MD5/) }],
    });
    const gateway = await serve();
    expect((await gateway.v1.get('content/data/1')).data[0].version).toBe('1.0');
    expect((await download(await linkOf(gateway, 1))).text).toBe('The bytes of item 1.');
  });

  test("an author's dead link or preview costs the item no more than that", async () => {
    let status = 404;
    const site = await forThisTest(listen((_, response) => response.writeHead(status).end('own')));
    const files = [
      storeFile('a.zip', '', { redirectTo: `${site.url}/a` }),
      storeFile('b.zip', 'b'),
    ];
    const items = [storeItem(1, { files, previews: [`${site.url}/a.png`] })];
    const { store, run } = await setUp({ items });
    const job = { fileOrigins: [site.url] };

    expect(await run(job)).toMatchObject({
      added: 1,
      warnings: ['a.zip', 'a.png'].map((name) => ({
        what: '1 (Item 1)',
        why: expect.stringContaining(name),
      })),
    });
    status = 200;
    expect(await run(job)).toMatchObject({ changed: 1, warnings: [] });

    store.reset();
    store.item(1).summary = 'The same files';
    expect(await run(job)).toMatchObject({ changed: 1, warnings: [] });
    expect(store.fileHost.requests).toEqual([]);
  });

  test('a file past 16 GB is refused by its stated length, and the earlier copy stays', async () => {
    const { store, run, serve } = await setUp({ items: plainItems(1) });
    await run();
    const files = [{ ...storeFile('a.zip', 'Only its start'), size: 16 * 2 ** 30 + 1 }];
    Object.assign(store.item(1), { version: '2.0', files });

    expect(await run()).toMatchObject({
      changed: 0,
      problems: [{ why: expect.stringContaining('larger than 16 GB') }],
    });
    expect((await download(await linkOf(await serve(), 1))).text).toBe('The bytes of item 1.');
  });

  test('a private file host is used only when the operator names it', async () => {
    const { store, run } = await setUp({ items: plainItems(1), separateFileHost: true });

    expect((await run()).problems).toMatchObject([{ why: expect.stringContaining('private') }]);
    expect(store.fileHost.requests).toEqual([]);
    expect(await run({ fileOrigins: [store.fileHost.url] })).toMatchObject({ added: 1 });
  });

  test('a full disk ends the run, and is not blamed on an item', async () => {
    const { storage, run } = await setUp({ items: plainItems(2) });
    jest.spyOn(storage.files, 'put').mockRejectedValue(explainFullDisk({ code: 'ENOSPC' }));

    await expect(run()).rejects.toThrow('disk is full');
  });
});

describe("the store's limits", () => {
  test('only a store on loopback is not paced', async () => {
    const { run, waits } = await setUp({ items: plainItems(3) });
    await run();

    expect(waits).toEqual([]);
    expect(fileIntervalMs('https://api.kde-look.org/ocs/v1/')).toBeGreaterThan(6000);
    expect(fileIntervalMs('https://127.0.0.1.example/ocs/v1/')).toBeGreaterThan(6000);
  });

  test('at 10 files a minute the file host never bans, and the time left is shown', async () => {
    const { store, run, progress } = await setUp({ items: plainItems(24) });
    store.fileHost.limited = true;

    expect(await run({ filesPerMinute: 10 })).toMatchObject({ added: 24, problems: [] });
    expect(store.fileHost.bans).toBe(0);
    expect(store.clockOffsetMs).toBeLessThan(24 * 7000);
    expect(progress()).toMatch(/0\/24 items, 3 min left.*24\/24 items, done/s);
  });

  test('a ban is waited out', async () => {
    const { store, run, waits } = await setUp({ items: plainItems(11) });
    store.fileHost.limited = true;
    store.now = () => store.clockOffsetMs;

    expect(await run()).toMatchObject({ added: 11, problems: [] });
    expect(waits).toEqual([189_000]);
  });

  test('so is OCS status 200', async () => {
    const { store, run, waits } = await setUp({ items: plainItems(1) });
    store.fault = 'throttled';

    expect(await run()).toMatchObject({ added: 1, problems: [] });
    expect(waits).toEqual([63_000]);
  });
});
