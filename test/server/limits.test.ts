import { gzipSync } from 'node:zlib';
import { configFile } from '../support/config-file';
import { spawnGateway } from '../support/processes';
import { send } from '../support/raw-http';
import { listen } from '../support/servers';

// The limits on any request and on any backend's reply, each tried at its bound and just past it,
// on a gateway whose heap is too small to hide work that grows faster than the input.

const HEAP_MB = 256;
const MB = 2 ** 20;
const FORM = { 'content-type': 'application/x-www-form-urlencoded' };
const JSON_BODY = { 'content-type': 'application/json' };

const text = (length: number) => 'x'.repeat(length);
const many = (count: number, part: (n: number) => string, separator: string) =>
  Array.from({ length: count }, (_, n) => part(n)).join(separator);

const META = '<meta><statuscode>100</statuscode></meta>';
const envelope = (rest: string) => `<ocs>${META}${rest}</ocs>`;
const padded = (bytes: number) => envelope(' '.repeat(bytes - envelope('').length));

let backendReply: string | Buffer = envelope('');
let backend: Awaited<ReturnType<typeof listen>>;
let gateway: Awaited<ReturnType<typeof spawnGateway>>;

beforeAll(async () => {
  backend = await listen((request, response) => {
    request.resume();
    if (Buffer.isBuffer(backendReply)) response.setHeader('content-encoding', 'gzip');
    response.end(backendReply);
  });
  const config = configFile({
    backends: { store: { type: 'ocs', url: `${backend.url}/v1/`, timeout: '50s' } },
    providers: [{ id: 'main', auth: 'store', services: { content: 'store', person: 'store' } }],
  });
  const env = { NODE_OPTIONS: `--max-old-space-size=${HEAP_MB}` };
  gateway = await spawnGateway(['--config', config], { env });
});
afterAll(() => Promise.all([gateway.stop('SIGKILL'), backend.close()]));
afterEach(() => (backendReply = envelope('')));

const get = (path: string) => send(gateway.url, `/v1/${path}`);
const list = (query: string) => get(`content/data?${query}`);
const check = (body: string, headers = FORM) =>
  send(gateway.url, '/v1/person/check', { body, headers });

let serial = 0;
function answeredWith(reply: typeof backendReply) {
  backendReply = reply;
  return list(`serial=${serial++}`);
}

type Attempt = (size: number) => ReturnType<typeof send>;

test.each<[string, number, Attempt, string]>([
  ['the length of an id', 1024, (n) => get(`content/data/${text(n)}`), 'at most 1024 characters'],
  ['the length of a line', 1024, (n) => list(`search=${text(n)}`), 'at most 1024 characters'],
  ['the ids in a list', 1000, (n) => list(`categories=${many(n, String, 'x')}`), 'at most 1000'],
  ['the page', 1_000_000, (n) => list(`page=${n}`), 'from 0 to 1000000'],
  ['the size of a page', 1000, (n) => list(`pagesize=${n}`), 'from 1 to 1000'],
  ['unknown parameters', 32, (n) => list(many(n, (i) => `p${i}=1`, '&')), 'the 32 unknown'],
  ["an unknown parameter's name", 64, (n) => list(`${text(n)}=1`), 'at most 64 characters'],
  ['parameters', 2000, (n) => check(many(n, (i) => `p${i}=1`, '&')), 'at most 2000 parameters'],
  ['the bytes of a body', 4 * MB, (n) => check(text(n)), 'larger than 4 MB'],
  [
    'the levels of JSON',
    8,
    (n) => check(`${'{"a":'.repeat(n)}1${'}'.repeat(n)}`, JSON_BODY),
    'at most 8 levels',
  ],
  ['the bytes of a reply', 32 * MB, (n) => answeredWith(padded(n)), 'larger than 32 MB'],
  ['its bytes once inflated', 32 * MB, (n) => answeredWith(gzipSync(padded(n))), 'than 32 MB'],
  [
    'the depth of XML',
    256,
    (n) => answeredWith(envelope('<a>'.repeat(n - 1) + '</a>'.repeat(n - 1))),
    'more than 256 deep',
  ],
  [
    'the elements of XML',
    250_000,
    (n) => answeredWith(envelope('<a/>'.repeat(n - 3))),
    'more than 250000 elements',
  ],
])('%s may be %d, and no more', async (_what, bound, attempt, refusal) => {
  const within = await attempt(bound);
  expect(within.http).toBe(200);
  expect(within.text).not.toContain(refusal);
  expect((await attempt(bound + 1)).text).toContain(refusal);
});

test('a body of nothing but brackets is refused, not parsed into a crash', async () => {
  const levels = 2 * MB - 4;
  const { text: reply } = await check(
    `{"a":${'['.repeat(levels)}${']'.repeat(levels)}}`,
    JSON_BODY,
  );
  expect(reply).toContain('at most 8 levels');
});
