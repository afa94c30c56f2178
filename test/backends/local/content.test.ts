import sharp from 'sharp';
import { addCategory } from '../../../src/adapters/local/content/categories';
import { addUser, changeStore, type UserOptions } from '../../support/accounts';
import type { OcsClient } from '../../support/client';
import { describeOnEachDatabase } from '../../support/database';
import { startGateway, type TestGateway } from '../../support/gateway';
import {
  addItem,
  download,
  fetchFile,
  png,
  readItem,
  STORE_CONFIG,
  upload,
} from './content-helpers';

const twelve = <T>(work: (index: number) => Promise<T>) =>
  Promise.all(Array.from({ length: 12 }, (_, index) => work(index)));

describeOnEachDatabase('the embedded store', (freshDatabase) => {
  let gateway: TestGateway;
  let replica: TestGateway;
  let stranger: OcsClient;
  let ann: OcsClient;
  let root: OcsClient;

  async function login(id: string, options: UserOptions = {}) {
    return gateway.v1.as((await addUser(gateway, id, options)).key);
  }

  /** The same caller on each of two replicas in turn. */
  const spread = (client: OcsClient, index: number) =>
    index % 2 ? client : replica.v1.with(client.headers);

  const balanceOf = async (client: OcsClient) =>
    (await client.get('person/balance')).data[0].balance;

  beforeAll(async () => {
    const config = { ...STORE_CONFIG, database: await freshDatabase() };
    gateway = await startGateway(config);
    replica = await startGateway({ ...config, dataDir: gateway.dataDir });
    await changeStore(gateway, ({ trx }) => addCategory(trx, { name: 'Wallpapers' }));
    stranger = gateway.v1;
    ann = await login('ann');
    root = await login('root', { admin: true });
  });
  afterAll(() => Promise.all([gateway.close(), replica.close()]));

  test('text comes back as it was sent', async () => {
    const fields = { name: '007', version: '1.10', description: ' 🦊 ]]> <b>&amp;\r\n' };
    expect(await readItem(stranger, await addItem(ann, fields))).toMatchObject(fields);
  });

  test('an edit keeps what it does not name, and clears what it sends empty', async () => {
    const homepage = { homepage2: 'https://example.org', homepagetype2: 10 };
    const id = await addItem(ann, { summary: 'Stays', changelog: 'Goes', depend: 41, ...homepage });
    await ann.post(`content/edit/${id}`, { name: 'New', type: 1, changelog: '', depend: 'Qt 6' });
    expect(await readItem(stranger, id)).toMatchObject({
      name: 'New',
      summary: 'Stays',
      changelog: '',
      depend: 'Qt 6',
      homepage2: 'https://example.org',
      homepagetype2: 'Blog',
    });
  });

  test.each(['type', 'licensetype', 'depend', 'downloaddistributiontype2'])(
    'an unknown %s is refused by name',
    async (parameter) => {
      const reply = await ann.post('content/add', { name: 'x', type: 1, [parameter]: 77 });
      expect(reply.code).not.toBe(100);
      expect(reply.message).toContain(`parameter ${parameter} `);
    },
  );

  describe('search', () => {
    const names = ['100% Wool', '1000 Wools', 'a_b', 'axb', `O'Neil "Q"`, 'Große ЁЛКА', 'a\\b'];
    beforeAll(async () => {
      const sam = await login('sam');
      for (const name of names) await addItem(sam, { name });
    });

    test.each([
      ['100%', ['100% Wool']],
      ['%', ['100% Wool']],
      ['_', ['a_b']],
      ['\\', ['a\\b']],
      [`o'neil "q`, [`O'Neil "Q"`]],
      [`' or 1=1 --`, []],
      ['ёлка GROSSE', ['Große ЁЛКА']],
      ['OOL', ['100% Wool', '1000 Wools']],
    ])('for %s', async (search, found) => {
      const { data } = await stranger.get('content/data', {
        search,
        user: 'SAM',
        sortmode: 'alpha',
      });
      expect(data.map(({ name }) => name)).toEqual(found);
    });
  });

  test('a vote counts once a person, and the score is the mean', async () => {
    const id = await addItem(ann, { name: 'voted-on' });
    const listed = async () => (await stranger.get('content/data', { search: 'voted-on' })).data[0];
    expect((await listed()).score).toBe(50);

    const replies = await twelve((index) =>
      spread(ann, index).post(`content/vote/${id}`, { vote: 90 }),
    );
    expect(replies.map(({ code }) => code)).toEqual(Array(12).fill(100));
    await root.post(`content/vote/${id}`, { vote: 'bad' });
    expect((await readItem(stranger, id)).score).toBe(45);

    await ann.post(`content/vote/${id}`, { vote: 20 });
    expect((await listed()).score).toBe(10);
  });

  test('a fan counts once', async () => {
    const id = await addItem(ann);
    const replies = await twelve((index) => spread(root, index).post(`fan/add/${id}`));
    expect(replies.map(({ code }) => code)).toEqual(Array(12).fill(100));
    expect((await stranger.get(`fan/data/${id}`)).data).toMatchObject([{ personid: 'root' }]);
    expect((await readItem(stranger, id)).fans).toBe(1);

    await root.post(`fan/remove/${id}`);
    expect((await readItem(stranger, id)).fans).toBe(0);
  });

  test("deleting a user takes their items, votes and fandom from others' view", async () => {
    const gone = await login('gone');
    const [own, other] = [await addItem(gone, { name: 'orphaned' }), await addItem(ann)];
    await gone.post(`content/vote/${other}`, { vote: 0 });
    await gone.post(`fan/add/${other}`);
    expect(await readItem(stranger, other)).toMatchObject({ score: 0, fans: 1 });

    expect((await gateway.v2.with(root.headers).delete('cloud/users/gone')).code).toBe(200);
    expect(await readItem(stranger, other)).toMatchObject({ score: 50, fans: 0 });
    expect((await stranger.get(`content/data/${own}`)).code).toBe(101);
    expect((await stranger.get('content/data', { search: 'orphaned' })).total).toBe(0);
  });

  describe('a paid download', () => {
    async function offer(seller: OcsClient, price: number) {
      const id = await addItem(seller, { downloadbuy1: 1, downloadbuyprice1: price });
      await upload(seller, id, 'paid bytes');
      return id;
    }

    test('is charged once, and the author gets the money', async () => {
      const [seller, buyer] = [await login('seller'), await login('buyer', { balance: 1000 })];
      const id = await offer(seller, 2.99);
      const files = await twelve((index) => download(spread(buyer, index), id));
      expect(files.map(({ text }) => text)).toEqual(Array(12).fill('paid bytes'));

      await upload(seller, id, 'newer bytes');
      expect((await download(buyer, id)).text).toBe('newer bytes');
      expect([await balanceOf(buyer), await balanceOf(seller)]).toEqual(['7.01', '2.99']);
    });

    test('never overdraws', async () => {
      const buyer = await login('poor', { balance: 250 });
      const ids = await twelve(() => offer(ann, 1));
      const replies = await twelve((index) =>
        spread(buyer, index).get(`content/download/${ids[index]}/1`),
      );
      expect(replies.map(({ code }) => code).sort()).toEqual([100, 100, ...Array(10).fill(102)]);
      expect(await balanceOf(buyer)).toBe('0.50');
    });

    test('cannot be had without buying it', async () => {
      const id = await addItem(ann, { downloadlink2: 'https://example.org/hidden.zip' });
      await upload(ann, id, 'once free');
      const freeLink = (await readItem(stranger, id)).downloadlink1;
      const prices = { downloadbuyprice1: 5, downloadbuyprice2: 5 };
      await ann.post(`content/edit/${id}`, { name: 'Paid', type: 1, ...prices });

      const ownLink: string = (await ann.get(`content/download/${id}/1`)).data[0].downloadlink;
      const prolonged = ownLink.replace(/\.\d{10}\./, '.9999999999.');
      expect((await fetchFile(ownLink)).text).toBe('once free');
      expect((await fetchFile(freeLink)).http).toBe(403);
      expect((await fetchFile(prolonged)).http).toBe(403);
      expect(await stranger.get(`content/download/${id}/1`)).toMatchObject({
        code: 104,
        http: 401,
      });
      expect((await stranger.get(`content/data/${id}`)).text).not.toMatch(/hidden|files\\?\//);
    });
  });

  describe('an upload', () => {
    test('gets a new link, which ends in its name', async () => {
      const id = await addItem(ann);
      await upload(ann, id, 'first', 'Été #1 100%.zip');
      const first = (await readItem(stranger, id)).downloadlink1;
      expect(decodeURIComponent(first.split('/').at(-1))).toBe('Été #1 100%.zip');
      expect((await fetchFile(first)).text).toBe('first');

      await upload(ann, id, 'second', 'Été #1 100%.zip');
      expect((await download(stranger, id)).text).toBe('second');
      expect((await fetchFile(first)).http).toBe(404);
    });

    test.each([
      ['page.html', '<script>alert(1)</script>'],
      ['art.svg', '<svg xmlns="http://www.w3.org/2000/svg" onload="alert(1)"/>'],
    ])('of %s is served where it can run no script, and is no preview', async (name, text) => {
      const id = await addItem(ann);
      await upload(ann, id, text, name);
      const { headers } = await download(stranger, id);
      expect(headers['content-security-policy']).toMatch(/\bsandbox(;|$)/);
      expect(headers['x-content-type-options']).toBe('nosniff');

      const localfile = new File([text], 'disguised.png');
      const reply = await ann.post(`content/uploadpreview/${id}/1`, { localfile });
      expect(reply.message).toMatch(/must be a PNG/);
    });

    test('of a preview gets a thumbnail, and its type from its bytes', async () => {
      const id = await addItem(ann);
      const picture = await png(1600, 900);
      const send = (bytes: Buffer) =>
        ann.post(`content/uploadpreview/${id}/2`, { localfile: new File([bytes], 'shot.html') });
      await send(picture);
      expect((await send(picture.subarray(0, 500))).message).toMatch(/damaged/);

      const item = await readItem(stranger, id);
      const full = await fetchFile(item.previewpic2);
      expect([full.bytes, full.headers['content-type']]).toEqual([picture, 'image/png']);
      const small = await sharp((await fetchFile(item.smallpreviewpic2)).bytes).metadata();
      expect([small.width, small.height]).toEqual([480, 270]);
    });

    test('that is empty or past the quota leaves the earlier file', async () => {
      const thrifty = await login('thrifty');
      const quota = { key: 'quota', value: '10 B' };
      await gateway.v2.with(root.headers).put('cloud/users/thrifty', quota);
      const id = await addItem(thrifty);
      expect((await upload(thrifty, id, '12345678')).code).toBe(100);
      expect((await upload(thrifty, id, '1234567890')).code).toBe(100);

      expect((await upload(thrifty, id, '12345678901')).message).toMatch(/quota of 10 bytes/);
      expect((await upload(thrifty, id, '')).code).not.toBe(100);
      expect((await download(stranger, id)).text).toBe('1234567890');
    });
  });

  test('a download counts when it starts, not when it is probed or resumed', async () => {
    const id = await addItem(ann, { downloadlink2: 'https://example.org/elsewhere.zip' });
    await upload(ann, id, 'counted bytes');
    const link = (await readItem(stranger, id)).downloadlink1;
    await twelve(() => fetchFile(link));
    await fetchFile(link, { method: 'HEAD' });
    await fetchFile(link, { headers: { range: 'bytes=5-' } });
    await stranger.get(`content/download/${id}/2`);
    expect((await readItem(stranger, id)).downloads).toBe('13');
  });

  test('recommendations are the best rated of the category, without the item', async () => {
    const type = await changeStore(gateway, ({ trx }) => addCategory(trx, { name: 'Icons' }));
    const [id, poor, good] = await Promise.all([1, 2, 3].map(() => addItem(ann, { type })));
    await ann.post(`content/vote/${good}`, { vote: 100 });
    const { data, total } = await stranger.get(`content/recommendations/${id}`);
    expect([data.map((item) => String(item.id)), total]).toEqual([[good, poor], 2]);
  });
});
