import { OcsError } from '../../../src/core/errors';
import { hitRateChart } from '../../../src/server/pages/chart';
import { storeItem } from '../../backends/kde-store';
import { download as get, storeBehindGateway } from '../../backends/kde-store/gateway';
import { basic } from '../../support/client';
import { item, MEMORY_PROVIDER, memoryGateways } from '../../support/memory-backend';
import { eventually } from '../../support/servers';

const start = memoryGateways();
const operator = { password: 'operator-secret' };
const asOperator = { authorization: basic('anyone', operator.password) };

describe('the front page', () => {
  test('shows every provider, and under an id that one alone', async () => {
    const team = { id: 'team', listed: false, auth: 'memory', services: { privatedata: 'memory' } };
    const { url } = await start({ providers: [team, MEMORY_PROVIDER] });

    const whole = (await get(url)).text;
    for (const part of ['/team/ocs/v1/', '/main/ocs/v1/', 'Newest in main', '>provisioning<']) {
      expect(whole).toContain(part);
    }
    const own = (await get(`${url}/team/`)).text;
    expect(own).toContain(`${url}/team/providers.xml`);
    expect(own).not.toMatch(/main\/|provisioning|browse/);
    expect((await get(`${url}/team/browse`)).http).toBe(404);
  });

  test.each(['/', '/browse', '/browse/1', '/browse/2', '/status'])(
    '%s allows no script and no other site',
    async (path) => {
      const { headers } = await get((await start()).url + path);
      expect(headers['content-type']).toBe('text/html; charset=utf-8');
      expect(headers['content-security-policy']).toMatch(/^default-src 'none'(; [\w-]+ '\w+')+$/);
    },
  );
});

describe('browsing', () => {
  test('shares the cache with clients, and passes on no stray parameter', async () => {
    const { url, v1, backend } = await start();
    await v1.get('content/data', { pagesize: 24 });
    expect((await get(`${url}/browse?utm_source=mail&pagesize=1000`)).text).toContain('>One<');
    expect(backend.count('list')).toBe(1);
  });

  test('a closed provider shows its content only after a login', async () => {
    const { url, backend } = await start({ providers: [{ ...MEMORY_PROVIDER, closed: true }] });
    backend.rename('1', 'Secret');
    for (const path of ['/browse', '/browse/1']) {
      const known = await get(url + path, { authorization: basic('ann', 'ann-secret') });
      expect(known.text).toContain('Secret');
      expect(known.headers['cache-control']).toContain('private');

      const stranger = await get(url + path);
      expect(stranger).toMatchObject({ http: 401, text: expect.not.stringContaining('Secret') });
      expect(stranger.headers['www-authenticate']).toMatch(/^Basic/);
    }
    expect(await get(url)).toMatchObject({
      http: 200,
      text: expect.not.stringContaining('Secret'),
    });
  });

  test.each([
    ['/browse?page=x', 400, 'The parameter page'],
    ['/browse?sortmode=best', 400, 'The parameter sortmode'],
    ['/browse?search=%ff', 400, 'The parameter search'],
    ['/browse/2', 404, 'There is no such item.'],
  ])('%s says what is wrong', async (path, http, words) => {
    const { url } = await start();
    expect(await get(url + path)).toMatchObject({ http, text: expect.stringContaining(words) });
  });

  test.each([
    ['<b>Dark</b> &amp; warm<br />\nlines', 'Dark &amp; warm&#10;lines'],
    ['Copy to <folder>\nif a < b', 'Copy to &lt;folder&gt;&#10;if a &lt; b'],
  ])('the description %j is shown as text', async (description, shown) => {
    const { url, backend } = await start();
    backend.items.set('1', item('1', 'One', { description }));
    expect((await get(`${url}/browse/1`)).text).toContain(`>${shown}</p>`);
  });

  test('categories that are their own ancestors do no harm', async () => {
    const categories = [
      { id: 1, name: 'Hen', parentId: 2 },
      { id: 2, name: 'Egg', parentId: 1 },
    ];
    const items = [storeItem(1, { categoryId: 1 })];
    const { gateway } = await storeBehindGateway({ categories, items });
    expect((await get(`${gateway.url}/browse/1`)).text).toMatch(/>Egg<.*>Hen</s);
  });
});

test('while the store is down, pages say so and show what is cached', async () => {
  const config = { cache: { ttl: '20ms' } };
  const { store, gateway } = await storeBehindGateway({ items: [storeItem(1)] }, {}, config);
  await get(`${gateway.url}/browse`);
  await store.close();

  const cached = await eventually(async () => {
    const reply = await get(`${gateway.url}/browse`);
    expect(reply.text).toContain('The store is not answering. This is how it looked');
    return reply;
  });
  expect(cached).toMatchObject({ http: 200, text: expect.stringContaining('Item 1') });
  expect(await get(`${gateway.url}/browse/1`)).toMatchObject({
    http: 503,
    text: expect.stringContaining('<h1>The store is not answering</h1>'),
  });
  expect(await get(gateway.url)).toMatchObject({
    http: 200,
    text: expect.stringMatching(/providers\.xml.*cannot be shown right now/s),
  });
});

describe('the status page', () => {
  test('is off without a password', async () => {
    const { url } = await start();
    const text = expect.stringContaining('operator.password');
    expect(await get(`${url}/status`, asOperator)).toMatchObject({ http: 404, text });
  });

  test('is for the operator alone', async () => {
    const { url } = await start({ operator });
    expect((await get(`${url}/status`)).http).toBe(401);
    const asUser = { authorization: basic('ann', 'ann-secret') };
    expect((await get(`${url}/status/`, asUser)).http).toBe(401);
    expect((await get(`${url}/status`, asOperator)).http).toBe(200);
    expect((await get(`${url}/main/status`, asOperator)).http).toBe(404);
  });

  test("follows a backend's health", async () => {
    const { url, v1, backend } = await start({
      operator,
      cache: { ttl: '0s', staleIfError: '0s' },
    });
    const stateAfter = async (id: number) => {
      await v1.get(`content/data/${id}`);
      return (await get(`${url}/status`, asOperator)).text;
    };
    expect((await get(`${url}/status`, asOperator)).text).toContain('Not called yet');
    expect(await stateAfter(1)).toContain('Answered');
    backend.failure = new OcsError('unavailable', 'It is on fire.');
    expect(await stateAfter(2)).toMatch(/Failing.*It is on fire\./s);
    backend.failure = undefined;
    await eventually(async () => expect(await stateAfter(3)).toContain('Failed lately'));
  });

  test('draws a bar for each minute with reads, the latest at the right', () => {
    const { source } = hitRateChart([
      { at: 0, hits: 1, misses: 3 },
      { at: 60_000, hits: 0, misses: 0 },
      { at: 120_000, hits: 5, misses: 0 },
    ]);
    const bars = source.matchAll(/class="hit" x="(.*?)" y="(.*?)" .* height="(.*?)"/g);
    expect([...bars].map((bar) => bar.slice(1).map(Number))).toEqual([
      [27.1, 75, 25],
      [29.1, 0, 100],
    ]);
    expect(source).toContain('00:00 UTC: 25% of 4 reads');
  });
});
