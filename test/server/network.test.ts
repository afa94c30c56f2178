import { connect } from 'node:net';
import { pipeline } from 'node:stream';
import { Agent, request } from 'undici';
import { proxyFor } from '../../src/server/cloud/agent';
import { makeCertificate } from '../support/certificates';
import { configFile } from '../support/config-file';
import { startGateway } from '../support/gateway';
import { item, memoryGateways } from '../support/memory-backend';
import { spawnGateway } from '../support/processes';
import { send } from '../support/raw-http';
import { describeWith, program } from '../support/requirements';
import { scratchDir } from '../support/scratch';
import { listen } from '../support/servers';

const start = memoryGateways();

async function withFile(config = {}) {
  const gateway = await start(config);
  const files = [{ position: 1, name: 'a.txt', link: { key: 'k', name: 'a.txt' } }];
  gateway.backend.items.set('1', item('1', 'One', { files }));
  const linkFor = async (headers: Record<string, string>, path = '/v1/content/data/1') =>
    /<downloadlink1>(.*)\/main\/files/.exec((await send(gateway.url, path, { headers })).text)?.[1];
  return { ...gateway, linkFor };
}

test("one caller's Host never shows in another's reply", async () => {
  const { url, linkFor, backend } = await withFile();
  for (let round = 0; round < 2; round++) {
    expect(await linkFor({ host: 'one.example' })).toBe('http://one.example');
    expect(await linkFor({ host: 'two.example:81' })).toBe('http://two.example:81');
    expect(await linkFor({ host: 'bad"/<host>' })).toBe(url);
    expect(await linkFor({ 'x-forwarded-host': 'untrusted.example' })).toBe(url);
  }
  expect(backend.count('get')).toBe(1);
});

test.each([
  [1, '192.0.2.2', 'https://public.example'],
  [2, '192.0.2.1', 'https://public.example'],
  [['127.0.0.0/8', '192.0.2.2'], '192.0.2.1', 'https://public.example'],
  [['198.51.100.1'], '127.0.0.1', 'http://inner'],
  [false, '127.0.0.1', 'http://inner'],
])('with trustProxy %j the caller is %s', async (trustProxy, address, base) => {
  const { linkFor, backend } = await withFile({ server: { trustProxy } });
  const headers = {
    host: 'inner',
    'x-forwarded-for': '192.0.2.1, 192.0.2.2',
    'x-forwarded-host': 'public.example',
    'x-forwarded-proto': 'https',
  };
  expect(await linkFor(headers)).toBe(base);
  expect(backend.calls[0].caller.address).toBe(address);
});

test.each(['/addons', '/ocs'])('the prefix %s may be passed on or taken off', async (prefix) => {
  const publicUrl = `https://example.org${prefix}`;
  const { url, linkFor } = await withFile({ server: { publicUrl } });
  for (const sent of [prefix, '']) {
    expect(await linkFor({}, `${sent}/main/ocs/v1/content/data/1`)).toBe(publicUrl);
    expect((await send(url, `${sent}/ocs/v2.php/config`)).code).toBe(200);
    expect((await send(url, `${sent}/providers.xml`)).text).toContain(`${publicUrl}/main/ocs/v1/`);
  }
});

describeWith(program('openssl'), 'TLS', () => {
  let certificate: ReturnType<typeof makeCertificate>;
  beforeAll(() => void (certificate = makeCertificate()));

  test('is served from a certificate and key', async () => {
    const { url } = await start({ server: { tls: certificate.paths } });
    const dispatcher = new Agent({ connect: { ca: certificate.cert } });
    const reply = await request(`${url}/providers.xml`, { dispatcher });
    expect(await reply.body.text()).toMatch(/<location>https:\/\/127\.0\.0\.1:\d+\/main/);
    await dispatcher.close();
  });

  test('with a key that does not fit is explained', async () => {
    const tls = { ...certificate.paths, key: makeCertificate().paths.key };
    await expect(start({ server: { tls } })).rejects.toThrow('server.tls needs a certificate');
  });

  test('to a backend needs its private authority', async () => {
    const { url } = await start({ server: { tls: certificate.paths } });
    const readWith = async (ca?: string) => {
      const front = await startGateway({
        backends: { store: { type: 'ocs', url: `${url}/v1/`, ca } },
        providers: [{ id: 'main', services: { content: 'store' } }],
      });
      return front.v1.get('content/data/1').finally(front.close);
    };
    expect((await readWith()).message).toContain('SELF_SIGNED');
    expect((await readWith(certificate.paths.cert)).code).toBe(100);
  });

  /** A proxy that knows every name as `url`'s server. */
  async function proxyTo(url: string) {
    const tunnels: string[] = [];
    const proxy = await listen((_request, response) => response.writeHead(405).end());
    proxy.server.on('connect', (asked, client) => {
      tunnels.push(String(asked.url));
      client.write('HTTP/1.1 200 OK\r\n\r\n');
      pipeline(client, connect(Number(new URL(url).port), '127.0.0.1'), client, () => undefined);
    });
    const env = {
      ...{ https_proxy: undefined, HTTPS_PROXY: proxy.url },
      ...{ no_proxy: undefined, NO_PROXY: '127.0.0.1' },
    };
    return { ...proxy, tunnels, env };
  }

  test('to a backend goes through HTTPS_PROXY, unless NO_PROXY names it', async () => {
    const { url } = await start({ server: { tls: certificate.paths } });
    const proxy = await proxyTo(url);
    const readFrom = async (upstream: string) => {
      const env = { ...proxy.env, NODE_EXTRA_CA_CERTS: certificate.paths.cert };
      const front = await spawnGateway(['--upstream', upstream, '--data-dir', scratchDir()], {
        env,
      });
      return (await front.v1.get('content/data/1').finally(() => front.stop('SIGINT'))).code;
    };

    const codes = await Promise.all(['https://store.test/v1/', `${url}/v1/`].map(readFrom));
    await proxy.close();
    expect(codes).toEqual([100, 100]);
    expect(proxy.tunnels).toEqual(['store.test:443']);
  });

  test('that is relayed takes the same way, and trusts the same authority', async () => {
    const { url } = await start({ server: { tls: certificate.paths } });
    const proxy = await proxyTo(url);
    const relayTo = async (cloudUrl: string) => {
      const relay = { paths: ['/ocs/v1.php/config'] };
      const cloud = { type: 'nextcloud', url: cloudUrl, ca: certificate.paths.cert, relay };
      const providers = [{ id: 'team', auth: 'cloud', services: {} }];
      const config = configFile({ backends: { cloud }, providers });
      const front = await spawnGateway(['--config', config], { env: proxy.env });
      return (await front.v1php.get('config').finally(() => front.stop('SIGINT'))).data.host;
    };

    const hosts = await Promise.all(['https://store.test', url].map(relayTo));
    await proxy.close();
    expect(hosts).toEqual(['store.test', new URL(url).host]);
    expect(proxy.tunnels).toEqual(['store.test:443']);
  });
});

test.each([
  ['', true],
  ['*', false],
  ['other.example, Example.org', false],
  ['.example.org', false],
  ['*.example.org', false],
  ['cloud.example.org:443', false],
  ['cloud.example.org:8443', true],
  ['ample.org', true],
])('with NO_PROXY=%s, relaying to cloud.example.org takes the proxy: %s', (NO_PROXY, isProxied) => {
  const HTTPS_PROXY = 'http://proxy.example:3128';
  const chosen = proxyFor(new URL('https://cloud.example.org'), { HTTPS_PROXY, NO_PROXY });
  expect(chosen).toBe(isProxied ? HTTPS_PROXY : undefined);
});
