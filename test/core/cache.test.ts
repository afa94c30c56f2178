import { gunzipSync } from 'node:zlib';
import { OcsError } from '../../src/core/errors';
import { basic } from '../support/client';
import { item, MEMORY_PROVIDER, memoryGateways } from '../support/memory-backend';
import { runCli } from '../support/processes';
import { send } from '../support/raw-http';
import { eventually } from '../support/servers';
import { atOnce, gate, movableClock } from '../support/timing';

const MINUTE = 60_000;
const start = memoryGateways();
const pass = movableClock();
const outage = new OcsError('unavailable', 'The backend is down.');

test('50 equal requests in differing spellings and formats make one call', async () => {
  const { url, backend, logs } = await start();
  const { open, opened } = gate();
  backend.hold = () => opened;
  const spellings = [
    '/v1/content/data?categories=1x2',
    '/ocs/v1/content/data/?categories=2x1&format=json',
    '/main/ocs/v1/content/data?page=0&pagesize=10&sortmode=new&categories=1x2',
    '/v1/content/data?categories=1x2&distribution&license&search',
    '/v1/content/data&categories=2x1x2',
  ];

  const replies = atOnce(50, (index) => send(url, spellings[index % spellings.length]));
  await eventually(() => expect(backend.count('list')).toBe(1));
  open();

  expect((await replies).map(({ code }) => code)).toEqual(Array(50).fill(100));
  expect(backend.count('list')).toBe(1);
  await eventually(() => expect(logs).toHaveLength(50));
});

test('a cached reply is compressed, has an age and a tag, and honours that tag', async () => {
  const { url, backend } = await start();
  backend.items.set('1', item('1', 'One', { description: 'long '.repeat(1000) }));
  const headers = { 'accept-encoding': 'gzip' };
  const plain = await send(url, '/v1/content/data/1');
  await send(url, '/v1/content/data/1', { headers });
  pass(MINUTE);

  const hit = await send(url, '/v1/content/data/1', { headers });
  expect(gunzipSync(hit.bytes).toString()).toBe(plain.text);
  expect(Number(hit.headers.age)).toBeGreaterThanOrEqual(60);
  expect(hit.headers.etag).not.toBe(plain.headers.etag);

  const conditional = { ...headers, 'if-none-match': `W/${hit.headers.etag}` };
  expect(await send(url, '/v1/content/data/1', { headers: conditional })).toMatchObject({
    http: 304,
    text: '',
  });
  const refusing = await send(url, '/v1/content/data/1', {
    headers: { 'accept-encoding': 'gzip;q=0' },
  });
  expect(refusing.text).toBe(plain.text);
  expect(backend.count('get')).toBe(1);
});

test('past its ttl, the old reply is served while one refresh runs', async () => {
  const { backend, nameOf } = await start();
  await nameOf('1');
  backend.rename('1', 'New');
  pass(6 * MINUTE);
  const { open, opened } = gate();
  backend.hold = () => opened;

  expect(await atOnce(10, () => nameOf('1'))).toEqual(Array(10).fill('One'));
  open();
  await eventually(async () => expect(await nameOf('1')).toBe('New'));
  expect(backend.count('get')).toBe(2);
});

test('long past its ttl, the old reply is served only while the backend fails', async () => {
  const { v1, backend, nameOf } = await start({ cache: { staleIfError: '1d' } });
  await nameOf('1');
  backend.rename('1', 'Second');
  pass(60 * MINUTE);
  expect(await nameOf('1')).toBe('Second');

  backend.failure = outage;
  pass(60 * MINUTE);
  expect(await nameOf('1')).toBe('Second');

  pass(24 * 60 * MINUTE);
  const reply = await v1.get('content/data/1');
  expect(reply).toMatchObject({ code: 503, http: 503 });
  expect(Date.parse(String(reply.headers['retry-after']))).toBeGreaterThan(Date.now());
});

test('an item that the backend has removed is not brought back by an outage', async () => {
  const { v1, backend, nameOf } = await start();
  await nameOf('1');
  backend.items.clear();
  pass(60 * MINUTE);
  expect((await v1.get('content/data/1')).code).toBe(101);

  backend.failure = outage;
  expect((await v1.get('content/data/1')).code).toBe(503);
});

test('a failure is not kept', async () => {
  const { v1, backend, nameOf } = await start();
  expect((await v1.get('content/data/2')).code).toBe(101);
  backend.rename('2', 'Two');
  expect(await nameOf('2')).toBe('Two');
});

test('a write shows in the next read, and a fetch from before it is not kept', async () => {
  const { ann, backend, nameOf } = await start();
  const { open, opened } = gate();
  backend.hold = (method) => (method === 'get' && backend.count('get') === 1 ? opened : undefined);
  const older = nameOf('1');
  await eventually(() => expect(backend.count('get')).toBe(1));

  await ann.post('content/edit/1', { name: 'Edited', type: 1 });
  expect(await nameOf('1')).toBe('Edited');
  open();
  expect(await older).toBe('One');
  expect([await nameOf('1'), await nameOf('1')]).toEqual(['Edited', 'Edited']);
});

test("a caller's own data is theirs alone, and is never served stale", async () => {
  const { v1, ann, backend } = await start();
  const path = 'privatedata/getattribute/app';
  await ann.post('privatedata/setattribute/app/key', { value: 'hers' });
  await ann.get(path);

  const own = await ann.get(path);
  expect(own.text).toContain('hers');
  expect(own.headers['cache-control']).toBe('private, no-cache');
  expect((await v1.as('bob', 'bob-secret').get(path)).data).toEqual([]);
  expect((await v1.get(path)).http).toBe(401);
  expect(backend.count('attributes')).toBe(2);

  backend.failure = outage;
  pass(31_000);
  expect((await ann.get(path)).code).toBe(503);
});

test('public data is fetched once, without a login, for callers who have one', async () => {
  const { v1, ann, backend } = await start();
  await ann.get('content/data');
  await v1.get('content/data');
  await v1.with({ authorization: 'Bearer from-plasma' }).get('content/data');
  await v1.with({ authorization: 'Bearer from-another' }).get('content/data');

  const lists = backend.calls.filter(({ method }) => method === 'list');
  expect(lists.map(({ caller }) => caller.user ?? caller.credentials)).toEqual([undefined]);
  expect(JSON.stringify(backend.calls)).not.toContain('from-');
});

test('the least used results go when the memory is full', async () => {
  const { backend, nameOf } = await start({ cache: { memory: '64kB' } });
  for (let id = 1; id <= 40; id++) {
    backend.rename(String(id), 'Item');
    await nameOf(String(id));
  }
  await nameOf('40');
  expect(backend.count('get')).toBe(40);
  await nameOf('1');
  expect(backend.count('get')).toBe(41);
});

test('a result larger than the memory is still served', async () => {
  const { backend, nameOf } = await start({ cache: { memory: '64kB' } });
  backend.items.set('1', item('1', 'Large', { description: 'x'.repeat(200_000) }));
  expect([await nameOf('1'), await nameOf('1')]).toEqual(['Large', 'Large']);
});

test('a slow backend is refused further calls, and does not hold up another', async () => {
  const { url, backend } = await start({
    backends: { memory: { type: 'memory', maxCalls: 2 }, other: { type: 'memory' } },
    providers: [MEMORY_PROVIDER, { id: 'other', services: { content: 'other' } }],
  });
  const { open, opened } = gate();
  backend.hold = (method) => (method === 'list' ? opened : undefined);
  const slow = atOnce(2, (page) => send(url, `/v1/content/data?page=${page}`));
  await eventually(() => expect(backend.count('list')).toBe(2));

  expect(await send(url, '/v1/content/data?page=2')).toMatchObject({ http: 503, code: 503 });
  expect((await send(url, '/other/v1/content/data/1')).code).toBe(100);
  open();
  expect((await slow).map(({ code }) => code)).toEqual([100, 100]);
});

test('cache purge reaches a server without Redis', async () => {
  const { dataDir, backend, nameOf } = await start();
  await nameOf('1');
  backend.rename('1', 'New');

  expect(await runCli(['cache', 'purge', '--data-dir', dataDir])).toMatchObject({ status: 0 });
  await eventually(async () => expect(await nameOf('1')).toBe('New'));
});

test('the rate limit counts hits, by address, and has its own status on each surface', async () => {
  const { url, v1, v1php, v2 } = await start({
    rateLimit: { requests: 3, per: '1m' },
    server: { trustProxy: 1 },
  });
  const codes = [];
  for (let count = 0; count < 4; count++) codes.push((await v1.get('content/data')).code);
  expect(codes).toEqual([100, 100, 100, 200]);
  expect(await v1php.get('config')).toMatchObject({ code: 429, http: 429 });
  expect((await v2.get('config')).headers['retry-after']).toMatch(/^\d+$/);
  expect((await send(url, '/providers.xml')).http).toBe(429);
  expect((await send(url, '/healthz')).http).toBe(200);

  const other = v1.with({
    'x-forwarded-for': '192.0.2.7',
    authorization: basic('ann', 'ann-secret'),
  });
  expect((await other.get('content/data')).code).toBe(100);
  pass(MINUTE);
  expect((await v1.get('content/data')).code).toBe(100);
});
