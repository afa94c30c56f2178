import { OcsError } from '../../src/core/errors';
import { basic } from '../support/client';
import { MEMORY_PROVIDER, memoryGateways } from '../support/memory-backend';
import { send } from '../support/raw-http';
import { eventually } from '../support/servers';
import { atOnce, movableClock } from '../support/timing';

const OWN = 'privatedata/getattribute/app';
const start = memoryGateways();
const pass = movableClock();
const from = (host: number) => ({ 'x-forwarded-for': `192.0.2.${host}` });

test('what needs a user challenges first, on every surface', async () => {
  const { v1, v1php, v2 } = await start();
  for (const client of [v1, v1php, v2]) {
    const reply = await client.get(OWN);
    expect(reply).toMatchObject({ code: 997, http: 401 });
    expect(reply.headers['www-authenticate']).toMatch(/^Basic /);
  }
});

test('a wrong or empty password gets 401 although the reply is cached', async () => {
  const { v1, ann } = await start();
  for (const client of [v1, ann, v1, ann]) await client.get('content/data');

  expect((await v1.as('ann', 'wrong').get('content/data')).http).toBe(401);
  expect((await v1.as('ann', '').get('content/data')).http).toBe(401);
});

test('Latin-1 is taken on /v1/ alone, and UTF-8 everywhere', async () => {
  const { v1, v2 } = await start();
  const authorization = `Basic ${Buffer.from('jörg:größe', 'latin1').toString('base64')}`;

  expect((await v1.with({ authorization }).get(OWN)).code).toBe(100);
  expect((await v2.with({ authorization }).get(OWN)).message).toContain('UTF-8');
  expect((await v2.as('jörg', 'größe').get(OWN)).code).toBe(200);
});

test('a login is checked once for a crowd, and again after a minute', async () => {
  const { ann, backend } = await start();
  await atOnce(20, () => ann.get('content/data'));
  expect(backend.count('check')).toBe(1);

  backend.passwords.ann = 'changed elsewhere';
  pass(61_000);
  expect((await ann.get('content/data')).http).toBe(401);
});

test('a password changed through the gateway stops working at once', async () => {
  const { v1, v2, ann } = await start();
  await ann.get('content/data');
  await ann.get('content/data');
  expect((await v1.as('ann', 'the-next-secret').get(OWN)).http).toBe(401);

  const change = { key: 'password', value: 'the-next-secret' };
  expect((await v2.as('bob', 'bob-secret').put('cloud/users/ann', change)).code).toBe(200);
  expect((await ann.get('content/data')).http).toBe(401);
  expect((await v1.as('ann', 'the-next-secret').get(OWN)).code).toBe(100);
});

test('an outage is no wrong password, and spends no budget', async () => {
  const { ann, backend } = await start();
  backend.failure = new OcsError('unavailable', 'The backend is down.');
  for (let count = 0; count < 8; count++) expect((await ann.get(OWN)).code).toBe(503);

  backend.failure = undefined;
  expect((await ann.get(OWN)).code).toBe(100);
});

test('a refused secret is not tried again', async () => {
  const { v1, backend } = await start();
  for (let count = 0; count < 20; count++) {
    expect((await v1.as('ann', 'wrong').get(OWN)).http).toBe(401);
  }
  expect(backend.count('check')).toBe(1);
});

test("one address cannot spend the backend's budget, even all at once", async () => {
  const { v2, backend } = await start({ server: { trustProxy: 1 } });
  const replies = await atOnce(30, (index) => v2.with(from(1)).as('ann', `no ${index}`).get(OWN));

  expect(replies.filter(({ http }) => http === 401)).toHaveLength(3);
  expect(replies.filter(({ http }) => http === 429)).toHaveLength(27);
  expect(backend.count('check')).toBe(3);
  expect((await v2.with(from(2)).as('bob', 'bob-secret').get(OWN)).code).toBe(200);
});

test("when the backend's budget is spent, only those who have logged in go on", async () => {
  const { v2, ann, backend } = await start({ server: { trustProxy: 1 } });
  await ann.get(OWN);
  await atOnce(20, (index) => v2.with(from(index)).as('eve', `no ${index}`).get(OWN));
  expect(backend.count('check')).toBe(1 + 6);

  pass(120_000);
  expect((await ann.get(OWN)).code).toBe(100);
  expect((await v2.as('bob', 'bob-secret').get(OWN)).code).toBe(429);
  pass(1_800_000);
  expect((await v2.as('bob', 'bob-secret').get(OWN)).code).toBe(200);
});

test("a backend that trusts the gateway gets callers' addresses and no common budget", async () => {
  const { v2, backend } = await start({
    server: { trustProxy: 1 },
    backends: { memory: { type: 'memory', trustsProxy: true } },
  });
  await atOnce(20, (index) => v2.with(from(index)).as('eve', `no ${index}`).get(OWN));

  expect(new Set(backend.calls.map(({ caller }) => caller.address)).size).toBe(20);
  expect((await v2.as('bob', 'bob-secret').get(OWN)).code).toBe(200);
});

test('person/check counts in the same budget', async () => {
  const { v1, backend } = await start();
  await atOnce(10, (index) => v1.post('person/check', { login: 'ann', password: `no ${index}` }));
  expect(backend.count('check')).toBe(3);
});

test.each([false, true])('with forwardCredentials %s', async (forwardCredentials) => {
  const { ann, backend } = await start({
    backends: { memory: { type: 'memory' }, other: { type: 'memory', forwardCredentials } },
    providers: [{ id: 'main', auth: 'memory', services: { privatedata: 'other' } }],
  });
  await ann.get(OWN);

  const caller = backend.calls.find(({ method }) => method === 'attributes')?.caller;
  expect(caller?.user).toEqual({ id: 'ann', realm: 'memory' });
  expect(caller?.credentials?.secret).toBe(forwardCredentials ? 'ann-secret' : undefined);
});

test('a closed provider needs a login even for what another has cached', async () => {
  const { url, v1 } = await start({
    providers: [MEMORY_PROVIDER, { ...MEMORY_PROVIDER, id: 'closed', closed: true }],
  });
  const headers = { authorization: basic('ann', 'ann-secret') };
  await v1.get('content/data');

  expect((await send(url, '/closed/v1/content/data', { headers })).code).toBe(100);
  expect((await send(url, '/closed/v1/content/data')).http).toBe(401);
  expect((await send(url, '/closed/v1/config')).code).toBe(100);
});

test.each([
  [{ origin: 'https://elsewhere.example' }],
  [{ origin: 'null' }],
  [{ 'sec-fetch-site': 'cross-site' }],
  [{ 'sec-fetch-site': 'same-site' }],
])('a write or purchase with %j is refused, and a read is not', async (headers) => {
  const { ann, backend } = await start();
  const browser = ann.with(headers);

  expect((await browser.post('content/edit/1', { name: 'x', type: 1 })).code).toBe(403);
  expect((await browser.get('content/download/1/1')).code).toBe(403);
  expect(backend.calls).toEqual([]);
  expect((await browser.get('content/data')).code).toBe(100);
});

test("a write from the gateway's own origin is taken", async () => {
  const { url, ann } = await start();
  const browser = ann.with({ origin: url, 'sec-fetch-site': 'same-origin' });
  expect((await browser.post('content/edit/1', { name: 'x', type: 1 })).code).toBe(100);
});

test('the log has a line with an id for each request, and no secret', async () => {
  const { url, ann, logs, backend } = await start({ log: { level: 'trace' } });
  await ann.get('content/data');
  const hit = await ann.with({ 'x-request-id': 'from-proxy' }).get('content/data');
  await send(url, '/v1/person/check?login=ann&password=ann-secret', { body: '' });
  await send(url, '/v1/person/confirm/mailed-secret');
  backend.failure = Object.assign(new Error('A bug.'), { request: 'ann-secret' });
  const failed = await ann.get('content/data/1');

  expect(hit.headers['x-request-id']).toBe('from-proxy');
  expect(failed).toMatchObject({ code: 996, http: 500 });
  expect(failed.message).toContain(failed.headers['x-request-id']);
  expect(failed.text).not.toContain('A bug');
  const requests = () =>
    logs.map((line) => JSON.parse(line)).filter(({ msg }) => msg === 'request');
  await eventually(() => expect(requests()).toHaveLength(5));
  expect(requests()).toContainEqual(
    expect.objectContaining({ requestId: 'from-proxy', outcome: 'hit', user: 'ann', status: 200 }),
  );
  expect(logs.join()).toContain('A bug.');
  expect(logs.join()).not.toMatch(new RegExp(`-secret|${basic('ann', 'ann-secret').slice(6)}`));
});
