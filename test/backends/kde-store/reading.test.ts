import { readFileSync } from 'node:fs';
import { describeWith, reference, referencePath } from '../../support/requirements';
import { listen } from '../../support/servers';
import { ASKER_ADDRESS, generateItems, storeFile, storeItem } from '.';
import { forThisTest, gatewayBefore, storeBehindGateway } from './gateway';

const idsOf = (items: { id: number }[]) => items.map(({ id }) => id);

describe('reading the KDE Store', () => {
  test('text and dates arrive as they were written', async () => {
    const written = {
      name: '007',
      version: '1.10',
      summary: '  two  spaces & <b>tags</b> ',
      description: '🌅 a ]]> b &amp; é\nc',
      changed: '2025-06-30T23:15:00-04:00',
    };
    const { gateway } = await storeBehindGateway({ items: [storeItem(1, written)] });

    expect((await gateway.v1.get('content/data')).data).toMatchObject([written]);
    expect((await gateway.v1.get('content/data/1')).data).toMatchObject([written]);
  });

  test('a control character costs neither its item nor the ones after it', async () => {
    const items = [storeItem(1), storeItem(2, { description: 'a\x0bb\x1bc' }), storeItem(3)];
    const { gateway } = await storeBehindGateway({ items });
    const { text } = await gateway.v1.get('content/data', { format: 'xml' });

    expect(text.match(/<content /g)).toHaveLength(3);
    expect(text).toContain('a\ufffdb\ufffdc');
  });

  test("a listing's shortened description never stands in for the full one", async () => {
    const description = 'long '.repeat(200);
    const { store, gateway } = await storeBehindGateway({ items: [storeItem(1, { description })] });

    expect((await gateway.v1.get('content/data')).data[0].description).toHaveLength(303);
    store.fault = 'html';
    expect((await gateway.v1.get('content/data/1')).code).toBe(503);
    store.reset();
    expect((await gateway.v1.get('content/data/1')).data[0].description).toBe(description);
  });

  test('unknown fields and parameters pass through', async () => {
    const items = [storeItem(1, { extra: { added_later: '0.50' } })];
    const { store, gateway } = await storeBehindGateway({ items });
    const { data } = await gateway.v1.get('content/data', { xdg_types: 'icons', search: '' });

    expect(data[0]).toMatchObject({
      added_later: '0.50',
      xdg_type: 'wallpapers',
      download_package_arch1: '',
      downloadmd5sum1: items[0].files[0].md5,
    });
    expect(store.calls[0].parameters.get('xdg_types')).toBe('icons');
    expect((await gateway.v1.get('content/categories')).data[1]).toMatchObject({
      name: 'KDE Wallpaper (other)',
      display_name: 'KDE Plasma',
      parent_id: '295',
    });
  });

  test("a caller's text stays text in the store's query and path", async () => {
    const { store, gateway } = await storeBehindGateway({ items: [] });
    await gateway.v1.get('content/data', { search: 'c++ & a=b#é' });
    await gateway.v1.get(`person/data/${encodeURIComponent('a/../b?c')}`);

    expect(store.calls[0].parameters.get('search')).toBe('c++ & a=b#é');
    expect(store.calls[1].path).toBe('person/data/a%2F..%2Fb%3Fc');
  });

  test("a page larger than the store's is put together from several", async () => {
    const { store, gateway } = await storeBehindGateway({ items: generateItems(320) });
    const { data, total } = await gateway.v1.get('content/data', { page: 1, pagesize: 150 });

    expect(total).toBe(320);
    expect(idsOf(data)).toEqual(idsOf(store.items).reverse().slice(150, 300));
  });

  test('50 equal requests in differing spellings make one call', async () => {
    const { store, gateway } = await storeBehindGateway({});
    const spellings = [
      { categories: '295x112' },
      { categories: '112x295', page: 0, format: 'xml' },
      { categories: '112,295', pagesize: 10, sortmode: 'new', license: '' },
    ];
    const replies = await Promise.all(
      Array.from({ length: 50 }, (_, index) =>
        gateway.v1.get('content/data', spellings[index % 3]),
      ),
    );

    expect(new Set(replies.map(({ code }) => code))).toEqual(new Set([100]));
    expect(store.count()).toBe(1);
  });

  test("the store's signed links, which name the gateway's address, are not passed on", async () => {
    const items = [storeItem(1, { files: [storeFile('a.zip', 'a'), storeFile('b.zip', 'b')] })];
    const { store, gateway } = await storeBehindGateway({ items });

    for (const path of ['content/data', 'content/data/1', 'content/download/1/2']) {
      const { text } = await gateway.v1.get(path);
      expect(text).toContain(`${gateway.url}/kde/files/store/`);
      expect(text).not.toContain(store.fileHost.url);
      expect(text).not.toContain(ASKER_ADDRESS);
    }
  });

  test('comments keep their threads', async () => {
    const children = [{ id: 11, text: 'Thanks', user: 'ann' }];
    const items = [storeItem(1, { comments: [{ id: 10, text: 'Nice', user: 'bob', children }] })];
    const { gateway } = await storeBehindGateway({ items });

    expect((await gateway.v1.get('comments/data/1/1/0')).data).toMatchObject([
      { comment: { text: 'Nice', childcount: 1, children: [{ comment: { text: 'Thanks' } }] } },
    ]);
  });

  test("the store's own refusals keep their codes", async () => {
    const { gateway } = await storeBehindGateway({ items: [storeItem(1)] });
    const paths = [
      'content/data/2',
      'content/download/2/1',
      'content/download/1/2',
      'person/data/x',
    ];
    const replies = await Promise.all(paths.map((path) => gateway.v1.get(path)));

    expect(replies.map(({ code }) => code)).toEqual([101, 101, 103, 101]);
  });

  test('what the store has no route for is "not supported", however often it is asked', async () => {
    const { gateway } = await storeBehindGateway({ items: [storeItem(1)] });

    for (let round = 0; round < 8; round++) {
      expect((await gateway.v1.get('content/licenses')).code).toBe(405);
    }
    expect((await gateway.v1.get('content/data/1')).code).toBe(100);
  });
});

describeWith(reference, 'the recorded listing of 2018', () => {
  test('loses no field, and its padded links are usable', async () => {
    const recorded = readFileSync(
      referencePath('backends/kde-store/recorded/content-list-2018.xml'),
      'utf8',
    );
    const server = await forThisTest(listen((_, response) => response.end(recorded)));
    const gateway = await gatewayBefore(`${server.url}/ocs/v1/`);
    const { data, total } = await gateway.v1.get('content/data', { pagesize: 1 });

    const filled = [...recorded.split('<content ')[1].matchAll(/<(\w+)>([^<]+)<\/\1>/g)];
    expect(filled.length).toBeGreaterThan(40);
    for (const [, name, text] of filled.filter(([, name]) => !name.startsWith('downloadlink'))) {
      expect([name, String(data[0][name])]).toEqual([name, text.trim()]);
    }
    expect(total).toBe(61);
    expect(data[0].description).toContain('Qtractor is an audio/MIDI');
    expect(data[0].downloadlink3).toMatch(/\/kde\/files\/\S+\/qtractor-0.8.6-4.x86_64.AppImage$/);
  });
});
