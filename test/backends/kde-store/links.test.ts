import type { LookupFunction } from 'node:net';
import { checkedBytes } from '../../../src/adapters/ocs/files/checked-bytes';
import { LinkClient } from '../../../src/adapters/ocs/links/link-client';
import { isPublicAddress, publicOnly } from '../../../src/adapters/ocs/links/public-address';
import { listen } from '../../support/servers';
import { storeFile, storeItem } from '.';
import { download, forThisTest, linkOf, storeBehindGateway } from './gateway';

// No test here connects to anything but its own servers on loopback.

const NETWORK = { timeoutMs: 20_000 };

function resolvingTo(...addresses: string[]): LookupFunction {
  const found = addresses.map((address) => ({ address, family: 4 }));
  return (_hostname, _options, callback) => callback(null, found);
}

async function countingServer() {
  const paths: unknown[] = [];
  const server = await forThisTest(
    listen((request, response) => {
      paths.push(request.url);
      response.end('private');
    }),
  );
  return { ...server, paths };
}

describe('which addresses are public', () => {
  test.each(['93.184.216.34', '172.32.0.1', '2606:2800:220:1::1', '64:ff9b::5db8:d822'])(
    '%s is',
    (address) => expect(isPublicAddress(address)).toBe(true),
  );

  test.each([
    ...['0.0.0.0', '10.1.2.3', '100.64.0.1', '127.0.0.2', '169.254.0.1', '172.16.0.1'],
    ...['192.168.0.1', '192.0.2.1', '198.18.0.1', '224.0.0.1', '240.0.0.1', '255.255.255.255'],
    ...['::', '::1', 'fe80::1', 'fd00::1', 'fec0::1', 'ff02::1', '2001:db8::1', '::10.0.0.1'],
    ...['::ffff:10.0.0.1', '64:ff9b::a00:1', '2002:a00:1::', 'localhost', ''],
  ])('%j is not', (address) => expect(isPublicAddress(address)).toBe(false));

  test('a name is refused if any of its addresses is private', () => {
    const verdict = jest.fn();
    publicOnly(resolvingTo('93.184.216.34', '10.0.0.1'))('a.test', { all: true }, verdict);
    publicOnly(resolvingTo('93.184.216.34'))('a.test', { all: true }, verdict);

    expect(verdict.mock.calls.map(([error]) => error === null)).toEqual([false, true]);
  });
});

describe("following a backend's links", () => {
  test('loopback is refused in any spelling', async () => {
    const { port, paths } = await countingServer();
    const links = await forThisTest(Promise.resolve(new LinkClient(NETWORK, [])));

    for (const host of ['127.0.0.1', 'localhost', '2130706433', '0x7f.1', '[::ffff:127.0.0.1]']) {
      await expect(links.get(`http://${host}:${port}/`)).rejects.toThrow('private address');
    }
    await expect(links.get('data:,text')).rejects.toThrow('not an HTTP address');
    expect(paths).toEqual([]);
  });

  test('a name that turns private between two look-ups is refused', async () => {
    const { port, paths } = await countingServer();
    const lookup = jest
      .fn(resolvingTo('127.0.0.1'))
      .mockImplementationOnce((_hostname, _options, callback) => callback(new Error('later'), ''));
    const links = await forThisTest(Promise.resolve(new LinkClient(NETWORK, [], lookup)));

    await expect(links.get(`http://localhost:${port}/`)).rejects.toThrow('private address');
    expect(paths).toEqual([]);
  });

  test('a loop of redirects ends', async () => {
    const { url } = await forThisTest(
      listen((_, response) => response.writeHead(302, { location: '/again' }).end()),
    );
    const links = await forThisTest(Promise.resolve(new LinkClient(NETWORK, [url])));

    await expect(links.get(url)).rejects.toThrow('more than 5 times');
  });

  test('a file that trickles in is given up', async () => {
    const writes: (() => void)[] = [];
    const { url } = await forThisTest(
      listen((_, response) => {
        response.write('a');
        writes.push(() => response.write('b'));
      }),
    );
    const links = await forThisTest(Promise.resolve(new LinkClient(NETWORK, [url])));
    const bytes = checkedBytes(links, { url, name: 'a' }, 100);
    await bytes.next();
    const later = jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 600_000);
    writes[0]();

    await expect(bytes.next().finally(() => later.mockRestore())).rejects.toThrow('too slowly');
  });

  test("an author's link or redirect to a private address is not followed", async () => {
    const { url, paths } = await countingServer();
    const files = [storeFile('a.zip', '', { redirectTo: `${url}/a.zip` })];
    const items = [storeItem(1, { files, previews: [`${url}/a.png`] })];
    const { gateway } = await storeBehindGateway({ items }, { files: 'keep' });
    const [{ previewpic1 }] = (await gateway.v1.get('content/data')).data;

    for (const link of [previewpic1, await linkOf(gateway, 1)]) {
      expect(await download(link)).toMatchObject({
        http: 503,
        text: expect.stringContaining('fileOrigins'),
      });
    }
    expect(paths).toEqual([]);
  });

  test('a caller cannot put an address of their own into a link', async () => {
    const { url, paths } = await countingServer();
    const items = [storeItem(1, { previews: ['a.png'] })];
    const { gateway } = await storeBehindGateway({ items }, { files: 'keep', fileOrigins: [url] });
    const [{ previewpic1 }] = (await gateway.v1.get('content/data')).data;
    const own = Buffer.from(`${url}/a.png`).toString('base64url');

    expect((await download(previewpic1.replace(/\/p\.[\w-]+/, `/p.${own}`))).http).toBe(404);
    expect(paths).toEqual([]);
  });
});
