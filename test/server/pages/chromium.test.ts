import { readFileSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { generateItems, storeFile, storeItem } from '../../backends/kde-store';
import { forThisTest, storeBehindGateway } from '../../backends/kde-store/gateway';
import { startGateway } from '../../support/gateway';
import { item, MEMORY_PROVIDER, memoryGateways } from '../../support/memory-backend';
import { kns, probes } from '../../support/probes';
import { PROJECT_DIR, spawnGateway } from '../../support/processes';
import { describeWith } from '../../support/requirements';
import { scratchDir } from '../../support/scratch';
import { listen } from '../../support/servers';
import { debianChromium, follow, loadedPictures, namesOn, useChromium } from './browser';

const HOSTILE = `"'><img src=x onerror=alert(1)><script>alert(1)</script>`;
const operator = { password: 'operator-secret' };

describeWith([debianChromium, probes], 'the pages in Chromium', () => {
  const open = useChromium();
  const startOnMemory = memoryGateways();

  describe('with the demo', () => {
    let demo: Awaited<ReturnType<typeof spawnGateway>>;
    const dataDir = scratchDir();
    beforeAll(async () => {
      demo = await spawnGateway(['--demo', '--data-dir', dataDir]);
    });
    afterAll(() => demo.stop());

    test('a visitor searches, looks and downloads, and only the download is counted', async () => {
      const { page, requested, complaints } = await open(demo.url);
      expect(await page.locator('.address').innerText()).toBe(`${demo.url}/providers.xml`);
      expect(await loadedPictures(page)).toBe(8);

      await page.getByRole('searchbox').fill('blue sky');
      await follow(page, 'Search', 'button');
      expect(await namesOn(page)).toEqual(['Blue Sky']);
      await follow(page, 'Blue Sky');
      expect(await loadedPictures(page)).toBe(1);

      const [download] = await Promise.all([
        page.waitForEvent('download'),
        page.getByRole('link', { name: 'blue-sky.svg' }).click(),
      ]);
      const original = join(PROJECT_DIR, 'config/demo/Wallpapers/blue-sky/blue-sky.svg');
      expect(readFileSync(await download.path())).toEqual(readFileSync(original));
      await page.reload();
      expect(await page.locator('dt:text("Downloads") + dd').innerText()).toBe('1');
      expect(complaints).toEqual([]);
      expect(requested.filter((url) => !url.startsWith(demo.url))).toEqual([]);
    });

    test('the colours follow the system', async () => {
      const brightness = async (colorScheme: 'light' | 'dark') => {
        const { page } = await open(demo.url, { colorScheme });
        const colour = await page.evaluate(() => getComputedStyle(document.body).backgroundColor);
        return Number(/\d+/.exec(colour));
      };
      expect(await brightness('light')).toBeGreaterThan(200);
      expect(await brightness('dark')).toBeLessThan(50);
    });

    test('every link and picture stays below a path prefix', async () => {
      let behind = '';
      const proxy = await forThisTest(
        listen(({ url = '' }, response) => {
          if (!url.startsWith('/add-ons/')) return void response.writeHead(404).end();
          request(behind + url.slice('/add-ons'.length), (reply) =>
            reply.pipe(response.writeHead(Number(reply.statusCode), reply.headers)),
          ).end();
        }),
      );
      const publicUrl = `${proxy.url}/add-ons`;
      behind = (await forThisTest(startGateway({ dataDir, operator, server: { publicUrl } }))).url;

      const { page, complaints } = await open(`${publicUrl}/`);
      expect(await page.locator('.knsrc').innerText()).toContain(`=${publicUrl}/local/providers`);
      for (const name of ['Browse all', 'Color Schemes', 'Ember']) {
        expect(await loadedPictures(page)).toBeGreaterThan(0);
        await follow(page, name);
        const targets = await page
          .locator('a, form')
          .evaluateAll((all) => all.map((each) => each['href'] ?? each['action']));
        expect(targets.filter((url) => !url.startsWith(`${publicUrl}/`))).toEqual([]);
      }
      expect(complaints).toEqual([]);
    });
  });

  test.each([
    'Wallpapers',
    ' Fonts, Icons \\ Thèmes ',
    'Harmless\nProvidersUrl=http://127.0.0.1:1/',
  ])('KNewStuff installs with the .knsrc for the category %j', async (name) => {
    const categories = [{ id: 295, name }];
    const { gateway } = await storeBehindGateway({ categories, items: [storeItem(1)] });
    const { page } = await open(gateway.url);
    await page.locator('.knsrc').click();
    const knsrc = join(scratchDir(), 'copied.knsrc');
    writeFileSync(knsrc, await page.evaluate(() => String(getSelection())));

    const reply = await kns(gateway.url, '', 'install', { id: 1, from: 'list' }, { knsrc });
    const folder = /^TargetDir=([a-z\d-]+)$/m.exec(readFileSync(knsrc, 'utf8'))?.[1];
    expect(reply).toMatchObject({
      exit: 0,
      data: { installedFiles: [{ path: expect.stringMatching(`/${folder}/+item-1.txt$`) }] },
    });
  });

  test('paging and ordering keep to the chosen category', async () => {
    const { store, gateway } = await storeBehindGateway({ items: generateItems(60) });
    const { page } = await open(`${gateway.url}/kde/browse`);
    expect(await page.getByRole('link', { name: 'KDE Plasma' }).count()).toBe(0);
    await follow(page, 'Wallpapers');
    expect(await page.getByRole('link', { name: 'KDE Plasma' }).count()).toBe(1);
    await page.getByLabel('Order').selectOption('Most downloaded');
    await follow(page, 'Search', 'button');
    const first = await namesOn(page);
    await follow(page, 'Next');

    const expected = store.items
      .filter(({ categoryId }) => [295, 299].includes(categoryId))
      .sort((a, b) => b.downloads - a.downloads);
    expect(first).toHaveLength(24);
    expect([...first, ...(await namesOn(page))]).toEqual(expected.map(({ name }) => name));
    expect(await page.getByRole('link', { name: 'Next' }).count()).toBe(0);
  });

  test.each(['redirect', 'keep'])('files: %s shows previews from the gateway', async (files) => {
    const items = [storeItem(1, { previews: ['one.png', 'two.png'] })];
    const { store, gateway } = await storeBehindGateway({ items }, { files });
    const { page, requested, complaints } = await open(`${gateway.url}/browse/1`);
    expect(await loadedPictures(page)).toBe(2);
    await page.reload();
    expect(await loadedPictures(page)).toBe(2);

    expect(store.fileHost.requests.sort()).toEqual(['one.png', 'two.png']);
    expect(requested.filter((url) => !url.startsWith(gateway.url))).toEqual([]);
    expect(complaints).toEqual([]);
  });

  test("users' text stays text, and no length of it widens a phone's page", async () => {
    const text = `${HOSTILE}${'W'.repeat(90)}`;
    const texts = { name: text, summary: text, version: text, user: text, tags: text };
    const { gateway } = await storeBehindGateway({
      categories: [{ id: 295, name: text }],
      items: [storeItem(1, { ...texts, description: text, files: [storeFile(text, 'bytes')] })],
    });
    const search = `/browse?search=${encodeURIComponent(HOSTILE)}`;
    for (const path of ['/', '/browse?categories=295', search, '/browse/1']) {
      const { page, complaints } = await open(gateway.url + path, {
        viewport: { width: 320, height: 600 },
      });
      expect(await page.locator('main').textContent()).toContain(HOSTILE);
      expect(await page.locator('script, main img, [onerror]').count()).toBe(0);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320);
      expect(complaints).toEqual([]);
    }
  });

  test("a preview that only another site has is a link, and an author's script is none", async () => {
    const { url, backend } = await startOnMemory();
    const elsewhere = await forThisTest(listen((_request, response) => response.end()));
    const script = 'javascript:alert(1)';
    backend.items.set(
      '1',
      item('1', 'One', {
        detailPage: script,
        previews: [{ position: 1, picture: `${elsewhere.url}/a.png` }],
        files: [{ position: 1, name: 'a.zip', link: script }],
      }),
    );
    const { page, requested } = await open(`${url}/browse/1`);
    const link = page.getByRole('link', { name: 'Preview 1' });
    expect(await link.getAttribute('href')).toBe(`${elsewhere.url}/a.png`);
    expect(requested.filter((each) => !each.startsWith(url))).toEqual([]);
    expect(await page.content()).not.toContain(script);
  });

  test("the operator's password, which the browser remembers, reaches no backend", async () => {
    const providers = [{ ...MEMORY_PROVIDER, closed: true }];
    const { url, backend, ann } = await startOnMemory({ operator, providers, metrics: 'operator' });
    for (let reads = 0; reads < 4; reads++) await ann.get('content/data');

    const withPassword = url.replace('//', `//me:${operator.password}@`);
    const { page } = await open(`${withPassword}/status`);
    expect(await page.locator('dt:text("Hit rate") + dd').innerText()).toBe('75%');
    expect((await page.locator('rect.hit').boundingBox())?.height).toBeGreaterThan(50);
    expect((await page.goto(`${url}/status/`))?.status()).toBe(200);

    expect((await page.goto(`${withPassword}/metrics`))?.status()).toBe(403);

    // Without a person to ask for a login, Chromium gives up.
    for (const path of ['/', '/main/browse', '/main/ocs/v1/content/data']) {
      await page.goto(url + path).catch(() => undefined);
    }
    expect(JSON.stringify(backend.calls)).not.toContain(operator.password);
  });
});
