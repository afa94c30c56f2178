import fc from 'fast-check';
import { XMLValidator } from 'fast-xml-parser';
import { OcsError } from '../../src/core/errors';
import { OPERATIONS } from '../../src/core/operations/table';
import { readXml } from '../../src/core/xml/read';
import { startKdeStore } from '../backends/kde-store';
import { basic } from '../support/client';
import { startGateway } from '../support/gateway';
import { memoryGateways } from '../support/memory-backend';
import { send } from '../support/raw-http';
import { listen } from '../support/servers';

const start = memoryGateways();

// eslint-disable-next-line no-control-regex -- the validator lets these through, and Qt does not
const NOT_IN_XML = /[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/;

function expectEnvelope(reply: Awaited<ReturnType<typeof send>>) {
  if (reply.headers['content-type']?.includes('json')) JSON.parse(reply.text);
  else
    expect([XMLValidator.validate(reply.text), NOT_IN_XML.test(reply.text)]).toEqual([true, false]);
  expect(reply.code).toBeGreaterThanOrEqual(100);
  expect(reply.code).not.toBe(996);
}

const joined = (...pieces: string[]) =>
  fc.array(fc.constantFrom(...pieces), { maxLength: 12 }).map((parts) => parts.join(''));

const noise = joined(
  ...['%', '%00', '%01', '%2F', '%C3', '%C3%A9', '%ED%A0%80', '%EF%BF%BF', '%3C', '%0D%0A'],
  ...['/', '..', '.', '&', '=', '+', '?', '#', '[]', '[0]', ';', 'x', '1', '-1', '1e999', "'", '"'],
  ...['__proto__', 'constructor', 'page', 'pagesize', 'search', 'value', 'name', 'format', 'json'],
);

const requests = fc.record({
  surface: fc.constantFrom('/v1/', '/main/ocs/v1/', '/ocs/v1.php/', '/ocs/v2.php/'),
  route: fc.oneof(
    fc.constantFrom(...OPERATIONS.map(({ route }) => route)),
    fc.constantFrom('GET content/data', 'GET content/data/:id', 'POST content/edit/:id'),
  ),
  segment: noise,
  query: noise,
  type: fc.constantFrom(
    'application/x-www-form-urlencoded',
    'application/json',
    'multipart/form-data; boundary=B',
  ),
  body: fc.oneof(
    noise,
    fc.json(),
    joined(
      '--B',
      '--',
      '\r\n',
      'Content-Disposition: form-data',
      '; name="a"',
      '; filename=""',
      'x',
    ),
  ),
});

test('any path, query and body gets a well-formed envelope', async () => {
  const { url } = await start({ rateLimit: false, log: { requests: false } });
  const authorization = basic('ann', 'ann-secret');
  const property = fc.asyncProperty(
    requests,
    async ({ surface, route, segment, query, type, body }) => {
      const [method, pattern] = route.split(' ');
      const path = `${surface}${pattern.replace(/:\w+\??/g, () => segment || '1')}?${query}`;
      const headers = {
        authorization,
        'content-type': type,
        'content-length': Buffer.byteLength(body),
      };
      expectEnvelope(await send(url, path, { method, headers, body }));
    },
  );
  await fc.assert(property, { numRuns: 600 });
});

test('any path outside OCS gets an answer that is no server error', async () => {
  const { url } = await start({ rateLimit: false, log: { requests: false } });
  const beginnings = fc.constantFrom('/', '/main/', '/files/memory/', '/browse/', '/remote.php/');
  const property = fc.asyncProperty(beginnings, noise, async (beginning, rest) => {
    expect((await send(url, beginning + rest)).http).toBeLessThan(500);
  });
  await fc.assert(property, { numRuns: 200 });
});

const damage = fc.array(
  fc.tuple(
    fc.nat(),
    fc.nat(12),
    joined(
      ...[
        '<',
        '>',
        '</',
        '/>',
        '&',
        '&#0;',
        '&#xD800;',
        '&nbsp;',
        '<![CDATA[',
        ']]>',
        '<!--',
        '\x01',
      ],
      ...[
        '<a:b c:d="1">',
        '</a:b>',
        '<x y="&quot;"/>',
        '<é/>',
        '<__proto__>p</__proto__>',
        '"',
        ' ',
      ],
    ),
  ),
  { maxLength: 3 },
);

test("any damage to a backend's XML gives a well-formed reply", async () => {
  const store = await startKdeStore();
  const original = await (await fetch(`${store.url}content/data?pagesize=2`)).text();
  await store.close();
  let document = original;
  const backend = await listen((_request, response) => response.end(document));
  // Each gateway's circuit breaker would soon hide the reader, so an intact reply goes between.
  const gateway = await startGateway({
    backends: { store: { type: 'ocs', url: backend.url } },
    providers: [{ id: 'main', services: { content: 'store' } }],
  });

  let page = 0;
  const list = () => send(gateway.url, `/v1/content/data?page=${page++}`);
  const property = fc.asyncProperty(damage, async (cuts) => {
    document = cuts.reduce((text, [at, length, patch]) => {
      const start = at % text.length;
      return text.slice(0, start) + patch + text.slice(start + length);
    }, original);
    if (
      await readXml(document).then(
        () => false,
        (error) => error instanceof OcsError,
      )
    )
      return;
    expectEnvelope(await list());
    document = original;
    expect((await list()).code).toBe(100);
  });
  await fc.assert(property, { numRuns: 200 }).finally(() => gateway.close().then(backend.close));
});

test("the entities that a backend's XML declares are not expanded", async () => {
  const { text } = await readXml('<!DOCTYPE a [<!ENTITY e "expanded">]><a>&e;&#233;</a>');
  expect(text).toBe('&e;é');
});
