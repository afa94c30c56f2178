import { XMLParser } from 'fast-xml-parser';
import { OcsError } from '../../src/core/errors';
import { item, MEMORY_PROVIDER, memoryGateways } from '../support/memory-backend';
import { send } from '../support/raw-http';

const start = memoryGateways();
const parser = new XMLParser({ parseTagValue: false, ignoreAttributes: false, htmlEntities: true });

test('each surface has its own envelope', async () => {
  const { url, v1, v1php, v2 } = await start();
  expect(JSON.parse((await v1.get('config')).text)).toMatchObject({
    status: 'ok',
    statuscode: 100,
    data: { version: '1.6', contact: '' },
  });
  expect(JSON.parse((await v1php.get('config')).text).ocs.meta.statuscode).toBe(100);
  expect(JSON.parse((await v2.get('config')).text).ocs).toMatchObject({
    meta: { status: 'ok', statuscode: 200 },
    data: { contact: null },
  });
  expect((await send(url, '/v1/nothing')).text).toContain('<status>failed</status>');
  expect((await send(url, '/ocs/v1.php/nothing')).text).toContain('<status>failure</status>');
});

test('lists have named elements on /v1/, and <element> elsewhere', async () => {
  const { ann, v2 } = await start();
  await ann.post('privatedata/setattribute/app/key', { value: 'v' });
  const asXml = { format: 'xml' };

  expect((await ann.get('content/data', asXml)).text).toContain('<content details="summary">');
  const cloud = await v2.with(ann.headers).get('privatedata/getattribute/app', asXml);
  expect(parser.parse(cloud.text).ocs.data).toEqual({
    element: { key: 'key', app: 'app', value: 'v' },
  });
});

test('failures have the codes of their surface', async () => {
  const { v1, v1php, v2, backend } = await start();
  const codesFor = async (paths: string[]) => {
    const clients = [v1, v1php, v2].map((client) => client.as('ann', 'ann-secret'));
    const replies = await Promise.all(
      clients.map((client, at) => client.get(paths.at(at) ?? paths[0])),
    );
    return replies.map(({ code, http }) => `${code}/${http}`).join(' ');
  };
  const own = ['privatedata/getattribute/app'];

  expect(await codesFor(['no/such/path'])).toBe('999/200 998/200 998/404');
  expect(await codesFor(['forum/list', 'cloud/apps', 'cloud/apps'])).toBe(
    '405/200 998/200 998/404',
  );
  backend.failure = new OcsError('throttled', 'Too many.');
  expect(await codesFor(own)).toBe('200/200 429/429 429/429');
  backend.failure = new OcsError('unavailable', 'Down.');
  expect(await codesFor(own)).toBe('503/503 503/503 503/503');
});

test('Retry-After is spelt as KNewStuff needs it', async () => {
  const { url, backend } = await start();
  backend.failure = new OcsError('unavailable', 'Down.');
  const { raw } = await send(url, '/v1/content/data');
  expect(raw[raw.indexOf('Retry-After') + 1]).toMatch(/^\w{3}, \d\d \w{3} \d{4} [\d:]{8} GMT$/);
});

test.each([
  ['', undefined, 'xml'],
  ['', '*/*', 'xml'],
  ['', 'text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8', 'xml'],
  ['', 'application/json, text/plain, */*', 'json'],
  ['?format=xml', 'application/json', 'xml'],
  ['?format=JSON', 'application/xml', 'json'],
])('"%s" with Accept %s gives %s', async (query, accept, format) => {
  const { url } = await start();
  await send(url, `/v1/content/data${query}`);
  const reply = await send(url, `/v1/content/data${query}`, { headers: accept ? { accept } : {} });
  expect(reply.headers['content-type']).toBe(`application/${format}; charset=utf-8`);
});

test('text arrives as it was, and what XML cannot hold is replaced', async () => {
  const { url, v1, backend } = await start();
  backend.items.set('1', item('1', '007', { version: '1.10', description: '🎉 ]]> <&\u0001' }));

  expect(parser.parse((await send(url, '/v1/content/data/1')).text).ocs.data.content).toMatchObject(
    {
      name: '007',
      version: '1.10',
      description: '🎉 ]]> <&\ufffd',
    },
  );
  expect((await v1.get('content/data/1')).data[0]).toMatchObject({ name: '007', version: '1.10' });
});

describe('providers.xml', () => {
  const providers = [
    { id: 'hidden', listed: false, services: { content: 'memory' } },
    { ...MEMORY_PROVIDER, id: 'api.kde-look.org', name: 'Störe & Co' },
  ];
  const read = async (url: string, path: string) =>
    parser.parse((await send(url, path)).text).providers.provider;

  test('lists the listed providers, with what they really serve', async () => {
    const { url } = await start({ providers });
    const provider = await read(url, '/providers.xml');

    expect(provider).toMatchObject({
      location: `${url}/api.kde-look.org/ocs/v1/`,
      name: 'Störe & Co',
    });
    expect(Object.keys(provider.services)).toEqual(['content', 'privatedata']);
    expect(await read(url, '/ocs/providers.xml')).toEqual(provider);
    expect((await send(url, '/providers.xml')).text).toMatch(/^[\n -~]+$/);
  });

  test('names one provider below its id', async () => {
    const { url } = await start({ providers });
    expect((await read(url, '/hidden/providers.xml')).location).toBe(`${url}/hidden/ocs/v1/`);
  });

  test('is right for each host when it is asked for again, and counts in the rate limit', async () => {
    const { url } = await start({ rateLimit: { requests: 4, per: '1m' } });
    const ask = (headers: Record<string, string>) => send(url, '/providers.xml', { headers });

    for (const host of ['a.example', 'b.example', 'a.example', 'b.example']) {
      expect((await ask({ host })).text).toContain(`<location>http://${host}/main/ocs/v1/<`);
    }
    expect((await ask({ host: 'a.example' })).http).toBe(429);
  });

  test('is not sent again to a client that holds it', async () => {
    const { url } = await start();
    const headers = { 'if-none-match': String((await send(url, '/providers.xml')).headers.etag) };
    expect(await send(url, '/providers.xml', { headers })).toMatchObject({ http: 304, text: '' });
  });

  test('is an error where it would be empty', async () => {
    const { url } = await start({ providers: providers.slice(0, 1) });
    expect((await send(url, '/providers.xml')).http).toBe(404);
  });
});

test('no address redirects, and none gets a page from Express', async () => {
  const { url } = await start();
  for (const path of ['/v1', '/ocs/v1/', '/ocs/v2.php', '/main/v1', '/ocs', '/nope/v1/x', '/%']) {
    const reply = await send(url, path);
    expect([200, 400, 404]).toContain(reply.http);
    expect(reply.headers['content-type']).not.toContain('html');
  }
});
