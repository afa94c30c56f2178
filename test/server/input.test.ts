import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { basic } from '../support/client';
import { memoryGateways } from '../support/memory-backend';
import { dial, send } from '../support/raw-http';
import { eventually } from '../support/servers';

const FORM = 'application/x-www-form-urlencoded';
const MULTIPART = 'multipart/form-data; boundary=B';
const SET = '/v1/privatedata/setattribute/app/key';
const UPLOAD = '/v1/content/uploaddownload/1';
const MB = 2 ** 20;

const start = memoryGateways();
const authorization = basic('ann', 'ann-secret');
const typed = (type: string, more = {}) => ({ authorization, 'content-type': type, ...more });
const part = (disposition: string, content: string) =>
  `--B\r\nContent-Disposition: form-data; ${disposition}\r\n\r\n${content}\r\n`;
const filePart = (content: string) => part('name="localfile"; filename="a.txt"', content);

test.each([
  ['c++', { 'content-type': FORM }, 'c++'],
  ['blue%20sky', { 'content-type': FORM }, 'blue sky'],
  ['blue+sky', {}, 'blue sky'],
  ['c%2B%2B', {}, 'c++'],
  ['100%', {}, '100%'],
  ['%F0%9F%8E%89=a', {}, '🎉=a'],
])('search=%s with %j looks for %s', async (query, headers, search) => {
  const { url, backend } = await start();
  await send(url, `/v1/content/data?search=${query}`, { headers });
  expect(backend.lastInput('list')).toMatchObject({ search });
});

test("one address from Attica and from a script does not share the other's hit", async () => {
  const { url, backend } = await start();
  await send(url, '/v1/content/data?search=a+b', { headers: { 'content-type': FORM } });
  await send(url, '/v1/content/data?search=a+b');
  expect(backend.count('list')).toBe(2);
});

test('a query may begin with an ampersand', async () => {
  const { url, backend } = await start();
  const reply = await send(url, '/v1/content/data/1&page=1&format=json');
  expect(JSON.parse(reply.text).statuscode).toBe(100);
  expect(backend.lastInput('get')).toEqual({ id: '1' });
});

test.each([
  [FORM, 'value=a+%C3%A9%26'],
  ['application/json; charset=utf-8', '\ufeff{"value": "a é&"}'],
  [MULTIPART, `${part('name="value"', 'a é&')}--B--`],
])('a body in %s is read', async (type, body) => {
  const { url, backend } = await start();
  expect((await send(url, SET, { headers: typed(type), body })).code).toBe(100);
  expect(backend.lastInput('set')).toEqual({ app: 'app', key: 'key', value: 'a é&' });
});

test('a list arrives alike from a form and from JSON', async () => {
  const { url, backend } = await start();
  const bodies = {
    [FORM]: 'userid=1234&password=secret-word&groups[]=a&groups%5B%5D=b',
    'application/json': '{"userid": 1234, "password": "secret-word", "groups": ["a", "b"]}',
  };
  for (const [type, body] of Object.entries(bodies)) {
    await send(url, '/ocs/v2.php/cloud/users', { headers: typed(type), body });
    expect(backend.calls.pop()?.input).toMatchObject({ id: '1234', groups: ['a', 'b'] });
  }
});

test('the path wins over the body, and an escaped slash stays in its segment', async () => {
  const { url, backend } = await start();
  const options = { headers: typed(FORM), body: 'value=1&app=other' };
  await send(url, '/v1/privatedata/setattribute/R%26D%20%2F%20S%C3%BCd/k', options);
  expect(backend.lastInput('set')).toMatchObject({ app: 'R&D / Süd' });
});

test.each([
  ['page=x', 'page'],
  ['pagesize=1001', 'pagesize'],
  ['sortmode=sideways', 'sortmode'],
  ['search=%E9', 'search'],
  ['search=%00', 'search'],
  [`search=${'x'.repeat(1025)}`, 'search'],
])('the query %.30s fails in the format asked for, naming %s', async (query, name) => {
  const { url } = await start();
  const reply = await send(url, `/v1/content/data?format=json&${query}`);
  expect(JSON.parse(reply.text)).toMatchObject({
    status: 'failed',
    statuscode: 400,
    message: expect.stringContaining(name),
  });
});

test.each([
  ['application/json', '{"value":', 400, 'not valid JSON'],
  ['application/json', '["value"]', 400, 'must be an object'],
  ['application/json', `{"a":${'['.repeat(99_999)}${']'.repeat(99_999)}}`, 413, '8 levels'],
  ['application/json', `{"a":[${'0,'.repeat(2000)}0]}`, 413, '2000 parameters'],
  ['text/xml', '<value/>', 400, 'Content-Type'],
  [FORM, `${'a=1&'.repeat(2000)}value=1`, 413, '2000 parameters'],
  [FORM, 'value=1&format=yaml', 400, 'format'],
  ['multipart/form-data', 'x', 400, 'boundary'],
  [MULTIPART, part('name="value"', 'cut off'), 400, 'malformed'],
  [MULTIPART, `${part('name="a"', '').repeat(2001)}--B--`, 413, '2000 parameters'],
  [MULTIPART, `${filePart('x')}--B--`, 400, 'must not be a file'],
])('bad body %# in %s is refused', async (type, body, code, words) => {
  const { url, backend } = await start();
  const reply = await send(url, SET, { headers: typed(type), body });
  expect(reply).toMatchObject({ code, text: expect.stringContaining(words) });
  expect(backend.count('set')).toBe(0);
});

test.each([
  [FORM, {}, `value=${'x'.repeat(4 * MB)}`],
  [FORM, { 'transfer-encoding': 'chunked' }, `value=${'x'.repeat(4 * MB)}`],
  [MULTIPART, { 'transfer-encoding': 'chunked' }, `${part('name="a"', 'x'.repeat(5 * MB))}--B--`],
  [MULTIPART, { 'transfer-encoding': 'chunked' }, 'x'.repeat(9 * MB)],
])('a body in %s with %j is refused past 4 MB', async (type, more, body) => {
  const { url } = await start();
  const headers = typed(type, { ...more, connection: 'keep-alive' });
  const reply = await send(url, SET, { headers, body });
  expect(reply).toMatchObject({ code: 413, text: expect.stringContaining('larger than 4 MB') });
});

test.each([
  [`/v1/config?${'x'.repeat(17_000)}`, /^HTTP\/1.1 431 .*larger than 16 kB/s],
  ['/v1/content/data?search=blue sky', /^HTTP\/1.1 400 .*percent-encoded/s],
])('a request that HTTP itself refuses gets the reason (%#)', async (path, reason) => {
  const { url } = await start();
  expect(await dial(url, `GET ${path} HTTP/1.1\r\nHost: x\r\n\r\n`).closed).toMatch(reason);
});

describe('an upload', () => {
  const leftIn = (dataDir: string) => readdirSync(join(dataDir, 'uploads'));

  test('reaches the backend with its name, and is then removed', async () => {
    const { ann, backend, dataDir } = await start();
    await ann.post('content/uploaddownload/1', { localfile: new File(['hi'], '../é #1.txt') });
    expect(backend.uploaded).toEqual([{ name: 'é #1.txt', text: 'hi' }]);
    await eventually(() => expect(leftIn(dataDir)).toEqual([]));
  });

  test('is taken at its limit, and refused one byte past it', async () => {
    const { url, backend, dataDir } = await start({ limits: { upload: '1MB' } });
    const upload = (size: number) =>
      send(url, UPLOAD, {
        headers: typed(MULTIPART, { connection: 'keep-alive' }),
        body: `${filePart('x'.repeat(size))}--B--`,
      });

    expect((await upload(MB)).code).toBe(100);
    expect((await upload(MB + 1)).text).toContain('The file is larger than 1 MB.');
    expect((await upload(6 * MB)).text).toContain('The file is larger than 1 MB.');
    expect(backend.uploaded).toHaveLength(1);
    await eventually(() => expect(leftIn(dataDir)).toEqual([]));
  });

  test.each(['vanishes', 'stalls'])('leaves nothing when its client %s', async (how) => {
    const { url, backend, dataDir } = await start({ limits: { stall: '2s' } });
    const { socket, closed } = dial(
      url,
      `POST ${UPLOAD} HTTP/1.1\r\nHost: x\r\nAuthorization: ${authorization}\r\n` +
        `Content-Type: ${MULTIPART}\r\nContent-Length: 99999\r\n\r\n${filePart('the start')}`,
    );
    await eventually(() => expect(leftIn(dataDir)).toHaveLength(1));
    if (how === 'vanishes') socket.destroy();

    await closed;
    await eventually(() => expect(leftIn(dataDir)).toEqual([]));
    expect(backend.uploaded).toEqual([]);
  });

  test('is not written to disk for a stranger', async () => {
    const { v1, dataDir } = await start();
    const reply = await v1.post('content/uploaddownload/1', { localfile: new File(['x'], 'a') });
    expect(reply.http).toBe(401);
    expect(readdirSync(dataDir)).not.toContain('uploads');
  });
});

test('a client that never ends its headers is dropped, and one that waits for us is not', async () => {
  const { url, backend, nameOf } = await start({ limits: { stall: '1s' } });
  const stalled = () => dial(url, 'GET /v1/config HTTP/1.1\r\nHost: x\r\n').closed;
  backend.hold = () => stalled().then(stalled);
  expect(await nameOf('1')).toBe('One');
});

test('connections past the limit are closed', async () => {
  const { url } = await start({ limits: { connections: 1 } });
  const request = 'GET /healthz HTTP/1.1\r\nHost: x\r\n\r\n';
  const first = dial(url, request);
  await eventually(() => expect(first.received()).toContain('200 OK'));

  expect(await dial(url, request).closed).toBe('');
  first.socket.destroy();
});
