import { once } from 'node:events';
import {
  ClientRequest,
  type IncomingMessage,
  request as httpRequest,
  type ServerResponse,
} from 'node:http';
import { text } from 'node:stream/consumers';
import { basic } from '../../support/client';
import type { TestGateway } from '../../support/gateway';
import { describeWith, reference } from '../../support/requirements';
import { eventually, freePort } from '../../support/servers';
import { from, gatewayFor } from './gateway';
import { type StandIn, startStandIn } from './stand-in';

const ALICE = { authorization: basic('alice', 'alice-pass-0001') };
const FILE_LINK = { authorization: basic('P6iQXQzYtgPwNGe') };
const FOLDER_LINK = { authorization: basic('DmydN7nDDnw2HQk', 'link-pass-0001') };
const FILES = '/remote.php/dav/files/alice';

/** Sends `path` exactly as it is written, which clients that parse it as a URL do not. */
function begin({ url }: TestGateway, method: string, path: string, headers = {}) {
  const request = httpRequest(url, { method, path, headers, agent: false });
  const reply = once(request, 'response').then(([response]) => response as IncomingMessage);
  return { request, reply };
}

async function ask(gateway: TestGateway, route: string, headers = {}, body?: string) {
  const [method, path] = route.split(' ');
  const { request, reply } = begin(gateway, method, path, headers);
  request.end(body);
  const response = await reply;
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}

describeWith(reference, 'relaying to Nextcloud', () => {
  let nextcloud: StandIn;
  let gateway: TestGateway;
  const relay = { webdav: true, paths: ['/index.php/avatar', '/ocs/v2.php/core/apppassword'] };

  /** Answers for alice's files, of which the recordings have none. */
  function serveFiles(handler: (request: IncomingMessage, response: ServerResponse) => unknown) {
    nextcloud.intercept = (request, response) =>
      String(request.url).includes('/remote.php/') && void handler(request, response);
  }

  const lastRequest = () => nextcloud.requests.at(-1);

  beforeAll(async () => {
    nextcloud = await startStandIn('/nextcloud');
    gateway = await gatewayFor(nextcloud.url, { relay });
  });
  afterAll(async () => {
    await gateway.close();
    await nextcloud.close();
  });
  beforeEach(() => nextcloud.open('07-public-webdav'));

  test('gives up on a backend that is silent for 15 minutes, and says why', async () => {
    await ask(gateway, 'GET /public.php/webdav/', FILE_LINK);
    nextcloud.intercept = () => undefined;
    const { setTimeout } = ClientRequest.prototype;
    const shortened = jest.spyOn(ClientRequest.prototype, 'setTimeout');
    shortened.mockImplementation(function (this: ClientRequest, ms, callback) {
      return setTimeout.call(this, ms === 15 * 60_000 ? 100 : ms, callback);
    });

    const reply = ask(gateway, 'GET /public.php/webdav/', FILE_LINK);
    expect(await reply.finally(() => shortened.mockRestore())).toMatchObject({
      status: 503,
      body: 'The backend did not answer in time.\n',
    });
  });

  test('opens links, and never from the cache', async () => {
    expect(await ask(gateway, 'GET /public.php/webdav/', FILE_LINK)).toMatchObject({
      status: 200,
      body: 'the plan\n',
    });
    const read = () => ask(gateway, 'GET /team/public.php/webdav/plan.txt', FOLDER_LINK);
    expect([(await read()).body, (await read()).body]).toEqual(['the plan\n', 'the plan\n']);
    expect(nextcloud.requests.filter(({ url }) => url.endsWith('plan.txt'))).toHaveLength(2);
  });

  test('challenges a link without its password, and a stranger', async () => {
    for (const headers of [{ authorization: basic('DmydN7nDDnw2HQk') }, {}]) {
      expect(await ask(gateway, 'GET /public.php/webdav/plan.txt', headers)).toMatchObject({
        status: 401,
        headers: { 'www-authenticate': expect.stringMatching(/^Basic/) },
      });
    }
  });

  test("passes no cookie either way, and no address but the caller's", async () => {
    serveFiles((_request, response) => response.end('text'));
    const reply = await ask(gateway, `GET ${FILES}/a.txt?v=%2F`, {
      ...ALICE,
      cookie: 'oc_sessionPassphrase=stolen',
      'x-forwarded-for': `198.51.100.1, ${from(9)['x-forwarded-for']}`,
      'x-forwarded-host': 'elsewhere.example',
      'x-real-ip': '198.51.100.1',
      forwarded: 'for=198.51.100.1',
      xauthorization: basic('bob', 'unguarded'),
      range: 'bytes=0-3',
    });

    expect(reply.body).toBe('text');
    expect(reply.headers['set-cookie']).toBeUndefined();
    expect(lastRequest()).toEqual({
      method: 'GET',
      url: `/nextcloud${FILES}/a.txt?v=%2F`,
      headers: {
        ...ALICE,
        ...from(9),
        host: new URL(nextcloud.url).host,
        connection: 'keep-alive',
        range: 'bytes=0-3',
      },
    });
  });

  test('streams both ways', async () => {
    serveFiles((request, response) => request.pipe(response));
    const headers = { ...ALICE, expect: '100-continue' };
    const { request, reply } = begin(gateway, 'PUT', `${FILES}/a.txt`, headers);

    request.write('first');
    const response = await reply;
    expect(String(await once(response, 'data'))).toBe('first');
    request.end('second');
    expect(await text(response)).toBe('second');
  });

  test('ends the download when its client leaves, and the other way round', async () => {
    const downloads: ServerResponse[] = [];
    serveFiles((_request, response) => downloads.push(response) && response.write('begun'));
    const download = async () => {
      const { request, reply } = begin(gateway, 'GET', `${FILES}/big`, ALICE);
      request.end();
      return reply;
    };

    (await download()).destroy();
    await eventually(() => expect(downloads[0].closed).toBe(true));

    const cutOff = await download();
    downloads[1].destroy();
    await expect(text(cutOff)).rejects.toThrow('aborted');
  });

  test.each(['', '/team'])('writes paths for a client of "%s/"', async (base) => {
    const listing = (root: string) =>
      `<d:multistatus><d:href>${root}${FILES}/Ü</d:href><d:href>${root}${FILES}/nextcloud/</d:href>`;
    serveFiles(async (_request, response) => {
      response.writeHead(207, { location: `${nextcloud.url}${FILES}/b` });
      for (const byte of Buffer.from(listing('/nextcloud'))) {
        await new Promise((written) => response.write(Buffer.of(byte), written));
      }
      response.end();
    });

    const destination = `https://public.example${base}${FILES}/b%20c`;
    const reply = await ask(gateway, `MOVE ${base}${FILES}/a`, { ...ALICE, destination });
    expect(reply.body).toBe(listing(base));
    expect(reply.headers.location).toBe(`${base}${FILES}/b`);
    expect(lastRequest()?.headers.destination).toBe(`${nextcloud.url}${FILES}/b%20c`);
  });

  test.each([
    '/index.php/login',
    '/index.php/avatar.php',
    '/cron.php',
    '/remote.php',
    '/remote.php/davx',
    '/remote.php/direct/token',
    '/public.php/dav/files/token',
    '/REMOTE.PHP/dav/',
    '//remote.php/dav/',
    '/remote.php%2Fdav/',
    '/remote.php/dav/../../cron.php',
    '/remote.php/dav/%2e%2E/%2e%2e/cron.php',
    '/remote.php/dav/..%2f..%2fcron.php',
    '/remote.php/dav/%252e%252e/%25%32%65%25%32%65/cron.php',
    '/remote.php/dav/..;/..;/cron.php',
    '/remote.php/dav/..\\..\\cron.php',
    '/remote.php/dav/..%5c..%5ccron.php',
    '/remote.php/dav/..#/',
    '/remote.php/dav/a%00',
    '/public.php/webdav/..',
    '/team/index.php/avatar/../../cron.php',
  ])('does not reach %s', async (path) => {
    expect([400, 404]).toContain((await ask(gateway, `GET ${path}`, ALICE)).status);
    expect(nextcloud.requests).toEqual([]);
  });

  test.each<[string, string, object, number]>([
    ['a destination elsewhere', 'COPY', { destination: '/cron.php' }, 403],
    ['a write from another site', 'PUT', { origin: 'https://elsewhere.example' }, 403],
    ['a body that would lose its length', 'DELETE', { 'transfer-encoding': 'chunked' }, 400],
    ['a login that is not Basic', 'GET', { authorization: 'Digest username="bob"' }, 401],
  ])('refuses %s', async (_what, method, headers, status) => {
    const reply = await ask(gateway, `${method} ${FILES}/a`, { ...ALICE, ...headers });
    expect(reply.status).toBe(status);
    expect(nextcloud.requests.filter(({ url }) => url.includes('remote.php'))).toEqual([]);
  });

  test('passes odd names and listed paths', async () => {
    serveFiles((_request, response) => response.end());
    for (const name of ['...', '.hidden', 'a..b', '100%25', '%E6%96%87%20%23%3F+;']) {
      expect((await ask(gateway, `GET ${FILES}/${name}`, ALICE)).status).toBe(200);
      expect(lastRequest()?.url).toBe(`/nextcloud${FILES}/${name}`);
    }
    expect((await ask(gateway, 'GET /index.php/avatar/bob/64')).status).toBe(200);
  });

  test.each([
    [`PUT ${FILES}/a`, 'cloud/user', 1],
    [`DELETE ${FILES}/a`, 'apps/files_sharing/api/v1/shares', 1],
    [`PROPFIND ${FILES}/a`, 'cloud/user', 0],
  ])('after %s, a read of %s makes %i call', async (route, path, calls) => {
    const alice = gateway.v2.with({ ...ALICE, 'ocs-apirequest': 'true' });
    serveFiles((_request, response) => response.writeHead(204).end());
    await alice.get(path);
    await ask(gateway, route, ALICE);

    nextcloud.requests.length = 0;
    expect((await alice.get(path)).code).toBe(200);
    expect(nextcloud.requests).toHaveLength(calls);
  });

  test('a login that is revoked on a listed path ends at once', async () => {
    const bob = { authorization: basic('bob', 'bob-pass-0001'), 'ocs-apirequest': 'true' };
    expect((await gateway.v2.with(bob).get('cloud/user')).code).toBe(200);
    nextcloud.intercept = ({ method }, response) => {
      if (method !== 'DELETE') return false;
      nextcloud.accounts.passwords.delete('bob');
      response.end();
    };

    await ask(gateway, 'DELETE /ocs/v2.php/core/apppassword', bob);
    expect((await gateway.v2.with(bob).get('cloud/user')).code).toBe(997);
  });

  test("leaves users' WebDAV closed by default", async () => {
    const plain = await gatewayFor(nextcloud.url);
    const reply = await ask(plain, `PROPFIND ${FILES}/`, ALICE).finally(() => plain.close());
    expect(reply.status).toBe(404);
    expect(nextcloud.requests).toEqual([]);
  });

  test('says 503 while Nextcloud is down', async () => {
    const alone = await gatewayFor(`http://127.0.0.1:${await freePort()}`, { relay });
    try {
      for (const headers of [{}, ALICE]) {
        expect(await ask(alone, 'GET /index.php/avatar/bob/64', headers)).toMatchObject({
          status: 503,
          headers: { 'retry-after': expect.any(String) },
        });
      }
    } finally {
      await alone.close();
    }
  });

  test.each(['/', '/index.php', '/ocs/v2.php/cloud', '/public.php/dav', '/remote.php/../x', 'x'])(
    'may not be set up for %s',
    async (path) => {
      await expect(gatewayFor(nextcloud.url, { relay: { paths: [path] } })).rejects.toThrow(
        /relay\.paths/,
      );
    },
  );
});
