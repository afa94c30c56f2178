import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { TestGateway } from '../../support/gateway';
import { describeWith, reference, referencePath } from '../../support/requirements';
import { scratchDir } from '../../support/scratch';
import { listen } from '../../support/servers';
import { PICTURE, type StoreFile, storeFile, storeItem } from '.';
import type { FileFault } from './file-host';
import { download, forThisTest, gatewayBefore, linkOf, storeBehindGateway } from './gateway';

const KEEP = { files: 'keep' };
const withFiles = (...files: StoreFile[]) => ({ items: [storeItem(1, { files })] });
const textAt = async (link: string) => (await fetch(link)).text();

function keptPaths({ dataDir }: TestGateway) {
  return readdirSync(join(dataDir, 'kept'), { recursive: true, encoding: 'utf8' })
    .map((name) => join(dataDir, 'kept', name))
    .filter((path) => statSync(path).isFile());
}

describe.each(['redirect', 'keep'])('links with files: %s', (files) => {
  test("end in the file's name and outlive the store's", async () => {
    const name = 'Blå sky #2 100%.tar.gz';
    const { store, gateway } = await storeBehindGateway(withFiles(storeFile(name, 'a')), { files });
    const link = await linkOf(gateway, 1);
    store.clockOffsetMs = 30 * 86_400_000;

    expect(decodeURIComponent(link.split('/').at(-1) ?? '')).toBe(name);
    expect(await linkOf(gateway, 1)).toBe(link);
    expect((await gateway.v1.get('content/data')).data[0].downloadlink1).toBe(link);
    expect(await textAt(link)).toBe('a');
  });

  test('stay with their file when an upload renumbers it', async () => {
    const { store, gateway } = await storeBehindGateway(withFiles(storeFile('b.zip', 'b')), {
      files,
    });
    const link = await linkOf(gateway, 1);
    store.item(1).files.push(storeFile('a.zip', 'a'));

    expect(await textAt(link)).toBe('b');
  });

  test('change with the bytes, even while the item is cached', async () => {
    const { store, gateway } = await storeBehindGateway(withFiles(storeFile('a.zip', 'old')), {
      files,
    });
    await gateway.v1.get('content/data/1');
    const old = await linkOf(gateway, 1);
    await textAt(old);
    store.item(1).files = [storeFile('a.zip', 'new')];
    const link = await linkOf(gateway, 1);

    expect(link).not.toBe(old);
    expect(await textAt(link)).toBe('new');
  });

  test("take AppImageUpdate's .zsync", async () => {
    const { gateway } = await storeBehindGateway(withFiles(storeFile('a.AppImage', 'a')), {
      files,
    });

    expect(await textAt(`${await linkOf(gateway, 1)}.zsync`)).toContain('URL: a.AppImage');
  });

  test('lead nowhere under another name, or once the file is gone', async () => {
    const { store, gateway } = await storeBehindGateway(withFiles(storeFile('a.zip', 'a')), {
      files,
    });
    const link = await linkOf(gateway, 1);

    expect((await download(link.replace(/a.zip$/, 'b.exe'))).http).toBe(404);
    store.items = [];
    expect((await download(link)).http).toBe(404);
  });

  test('fail with an HTTP error when the store throttles, as clients install any HTTP 200', async () => {
    const { store, gateway } = await storeBehindGateway(withFiles(storeFile('a.zip', 'a')), {
      files,
    });
    const link = await linkOf(gateway, 1);
    store.fault = 'throttled';

    expect((await download(link)).http).toBeGreaterThanOrEqual(429);
  });
});

describe('files: redirect', () => {
  test('sends the client to a fresh link, which it must not keep', async () => {
    const { store, gateway } = await storeBehindGateway({
      ...withFiles(storeFile('a.zip', 'a')),
      separateFileHost: true,
    });
    const { http, location, headers } = await download(await linkOf(gateway, 1));

    expect(http).toBe(302);
    expect(location.startsWith(store.fileHost.url)).toBe(true);
    expect(headers['cache-control']).toMatch(/no-(store|cache)/);
    expect(store.fileHost.requests).toEqual([]);
  });
});

describe('files: keep', () => {
  test('fetches once for a crowd, and serves ranges', async () => {
    const { store, gateway } = await storeBehindGateway(
      withFiles(storeFile('a.zip', '0123456789')),
      KEEP,
    );
    const link = await linkOf(gateway, 1);
    const texts = await Promise.all(Array.from({ length: 20 }, () => textAt(link)));
    const part = await download(link, { range: 'bytes=2-4' });

    expect(new Set(texts)).toEqual(new Set(['0123456789']));
    expect([part.http, part.text]).toEqual([206, '234']);
    expect(store.fileHost.requests).toEqual(['a.zip']);
  });

  test('serves a kept file after a restart with the store off', async () => {
    const config = { dataDir: scratchDir() };
    const { store, gateway } = await storeBehindGateway(
      withFiles(storeFile('a.zip', 'a')),
      KEEP,
      config,
    );
    await textAt(await linkOf(gateway, 1));
    await store.close();
    const restarted = await gatewayBefore(store.url, KEEP, config);

    expect(await textAt(await linkOf(restarted, 1))).toBe('a');
  });

  test('in an outage, does not pass off old bytes as the version that it has listed', async () => {
    const { store, gateway } = await storeBehindGateway(withFiles(storeFile('a.zip', 'old')), KEEP);
    await textAt(await linkOf(gateway, 1));
    Object.assign(store.item(1), { version: '2.0', files: [storeFile('a.zip', 'new')] });
    await gateway.v1.get('content/data');
    await store.close();

    expect((await gateway.v1.get('content/download/1/1')).code).toBe(503);
  });

  test.each<FileFault>(['html', 'wrongBytes', 'cutOff', 'hang'])(
    'neither serves nor keeps what a file host sends with the fault %s',
    async (fault) => {
      const { store, gateway } = await storeBehindGateway(withFiles(storeFile('a.zip', 'good')), {
        ...KEEP,
        timeout: fault === 'hang' ? '2s' : '20s',
      });
      const link = await linkOf(gateway, 1);
      const keptBefore = keptPaths(gateway);
      store.fileHost.fault = fault;

      expect((await download(link)).http).toBe(503);
      expect(keptPaths(gateway)).toEqual(keptBefore);
      store.reset();
      expect(await textAt(link)).toBe('good');
    },
  );

  test('takes a refusal with HTTP 200 for a ban, and waits it out', async () => {
    const files = [storeFile('a.zip', 'a'), storeFile('b.zip', 'b')];
    const { store, gateway } = await storeBehindGateway(withFiles(...files), KEEP);
    store.fileHost.fault = 'refusal200';

    for (const position of [1, 2]) {
      expect((await download(await linkOf(gateway, 1, position))).http).toBe(429);
    }
    expect(store.fileHost.requests).toEqual(['a.zip']);
  });

  test('stays within its cap by dropping what was used longest ago', async () => {
    const files = ['a', 'b', 'c'].map((name) => storeFile(`${name}.zip`, name.repeat(40_000)));
    const { store, gateway } = await storeBehindGateway(withFiles(...files), {
      ...KEEP,
      keepAtMost: '100kB',
    });
    for (const position of [1, 2, 1, 3, 1, 2]) await textAt(await linkOf(gateway, 1, position));
    const bytes = keptPaths(gateway).reduce((sum, path) => sum + statSync(path).size, 0);

    expect(store.fileHost.requests).toEqual(['a.zip', 'b.zip', 'c.zip', 'b.zip']);
    expect(bytes).toBeLessThanOrEqual(102_400);
  });

  test('sends the client to the store for a file larger than the cap', async () => {
    const { gateway } = await storeBehindGateway(withFiles(storeFile('a.zip', 'a'.repeat(9000))), {
      ...KEEP,
      keepAtMost: '8kB',
    });
    const { http, location } = await download(await linkOf(gateway, 1));

    expect(http).toBe(302);
    expect(await textAt(location)).toHaveLength(9000);
  });

  test('keeps previews and avatars, but no error page in their place', async () => {
    const items = [storeItem(1, { previews: ['shot.png'] })];
    const { store, gateway } = await storeBehindGateway({ items }, KEEP);
    const [item] = (await gateway.v1.get('content/data')).data;
    const [person] = (await gateway.v1.get('person/data/ann')).data;
    const links = [item.previewpic1, item.smallpreviewpic1, person.avatarpic];

    store.fileHost.fault = 'html';
    expect((await download(links[0])).http).toBe(503);
    store.reset();
    await Promise.all(links.map((link) => download(link)));
    await store.close();
    for (const link of links) {
      expect(await download(link)).toMatchObject({
        bytes: PICTURE,
        headers: { 'content-type': 'image/png' },
      });
    }
  });
});

describe("files: keep, for a file on the author's own site", () => {
  async function linkToSite(status: number, body: string | Buffer) {
    const site = await forThisTest(listen((_, response) => response.writeHead(status).end(body)));
    const files = [
      storeFile('a.zip', '', { redirectTo: `${site.url}/a.zip` }),
      storeFile('b.zip', 'b'),
    ];
    const { gateway } = await storeBehindGateway(withFiles(...files), {
      ...KEEP,
      fileOrigins: [site.url],
    });
    return { gateway, link: await linkOf(gateway, 1) };
  }

  test('serves it without an MD5', async () => {
    expect(await textAt((await linkToSite(200, 'a')).link)).toBe('a');
  });

  test.each([
    [200, '<!DOCTYPE html><title>Sign in</title>'],
    [200, ''],
    [403, 'Forbidden'],
  ])('refuses HTTP %i with %j', async (status, body) => {
    expect((await download((await linkToSite(status, body)).link)).http).toBe(503);
  });

  test("does not take that site's limit for the store's", async () => {
    const { gateway, link } = await linkToSite(429, '');

    expect((await download(link)).http).toBe(503);
    expect(await textAt(await linkOf(gateway, 1, 2))).toBe('b');
  });

  describeWith(reference, 'the recorded error of 2025', () => {
    test('is not taken for the file', async () => {
      const body = readFileSync(referencePath('backends/kde-store/recorded/file-error-2025.xml'));

      expect((await download((await linkToSite(200, body)).link)).http).toBe(503);
    });
  });
});
