import { eventually, freePort, listen } from '../../support/servers';
import { type Fault, storeItem } from '.';
import { forThisTest, gatewayBefore, storeBehindGateway } from './gateway';

const OUTCOMES: [Fault, number][] = [
  ['html', 503],
  ['empty', 503],
  ['cutOff', 503],
  ['http500', 503],
  ['hang', 503],
  ['throttled', 200],
  ['http429', 200],
];

describe('a store that misbehaves', () => {
  test.each(OUTCOMES)('%s gives the last good reply, or else status %i', async (fault, code) => {
    const { store, gateway } = await storeBehindGateway(
      { items: [storeItem(1), storeItem(2)] },
      { timeout: '1s' },
      { cache: { ttl: '1ms' } },
    );
    await eventually(async () => expect((await gateway.v1.get('content/data/1')).code).toBe(100));
    store.reset();
    store.fault = fault;

    const [unknown, asXml] = await Promise.all([
      gateway.v1.get('content/data/2'),
      gateway.v1.get('content/download/2/1', { format: 'xml' }),
      eventually(async () => {
        expect((await gateway.v1.get('content/data/1')).data).toMatchObject([{ name: 'Item 1' }]);
        expect(store.count('content/data/1')).toBeGreaterThan(0);
      }),
    ]);
    expect(unknown).toMatchObject({ code, data: undefined });
    expect(asXml.code).toBe(code);
    expect(asXml.text).toMatch(/^<\?xml[^>]+>\s*<ocs>\s*<meta>\s*<status>failed<.*<\/ocs>\s*$/s);
  });

  test('its failures are not kept', async () => {
    const { store, gateway } = await storeBehindGateway({ items: [storeItem(1)] });
    store.fault = 'throttled';
    await gateway.v1.get('content/data');
    store.reset();

    expect((await gateway.v1.get('content/data')).data).toHaveLength(1);
  });

  test('a read is tried again, and a write is not', async () => {
    const { store, gateway } = await storeBehindGateway({ items: [storeItem(1)] });
    const ann = gateway.v1.as('ann', store.users.ann);
    await ann.get('person/self');
    store.reset();
    store.fault = 'http500';

    expect((await ann.post('content/vote/1', { vote: 80 })).code).toBe(503);
    expect((await ann.get('content/data/1')).code).toBe(503);
    expect([store.count('content/vote/1'), store.count('content/data/1')]).toEqual([1, 3]);
  });

  test('one that keeps failing is given a rest, and is then tried again', async () => {
    const { store, gateway } = await storeBehindGateway({ items: [storeItem(1)] });
    store.fault = 'html';
    await eventually(async () => {
      const callsBefore = store.count();
      expect((await gateway.v1.get('content/data')).code).toBe(503);
      expect(store.count()).toBe(callsBefore);
    });

    store.reset();
    await eventually(async () => expect((await gateway.v1.get('content/data')).code).toBe(100));
  });

  test('it is left alone for as long as its Retry-After says', async () => {
    const { store, gateway } = await storeBehindGateway({ items: [storeItem(1)] });
    Object.assign(store, { fault: 'http429', retryAfterSeconds: 600 });
    await gateway.v1.get('content/data');
    store.reset();

    expect((await gateway.v1.get('content/data/1')).code).toBe(200);
    expect(store.count()).toBe(0);
  });

  test('one that fails on every path is down, not lacking an operation', async () => {
    const { store, gateway } = await storeBehindGateway({ items: [] });
    store.fault = 'http500';

    expect((await gateway.v1.get('content/licenses')).code).toBe(503);
  });

  test('one that is switched off gives 503 with a date to come back at', async () => {
    const gateway = await gatewayBefore(`http://127.0.0.1:${await freePort()}/ocs/v1/`);
    const { code, http, headers } = await gateway.v1.get('content/data');

    expect([code, http]).toEqual([503, 503]);
    expect(headers['retry-after']).toMatch(/ GMT$/);
  });

  test.each([
    ['an unlisted code that Attica takes for success', '<statuscode>150</statuscode>', 400],
    ['no status at all', '', 503],
  ])('a listing with %s fails clearly', async (_, meta, code) => {
    const body = `<ocs><meta>${meta}</meta></ocs>`;
    const server = await forThisTest(listen((_, response) => response.end(body)));
    const gateway = await gatewayBefore(server.url);

    expect((await gateway.v1.get('content/data')).code).toBe(code);
  });
});
