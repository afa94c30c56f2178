import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { loadConfig } from '../../src/config/load';
import { configFile } from '../support/config-file';
import { startGateway } from '../support/gateway';

const SAMPLE = `# Für alle
server: { port: 9000 }
cache: { ttl: 90s, memory: 1.5MB }
backends:
  store: { type: ocs, url: 'https://store.example/ocs/v1' }
providers:
  - id: 1.10
    name: Größe
    services: { content: store }
`;

const load = (content: string | Buffer, environment = {}, flags = {}) =>
  loadConfig({ config: configFile(content), ...flags }, environment);

test('without a file there is one embedded provider on loopback', async () => {
  expect(await loadConfig({}, {})).toMatchObject({
    server: { host: '127.0.0.1', port: 8080 },
    dataDir: resolve('data'),
    cache: { ttl: 300_000, staleIfError: 604_800_000, memory: 134_217_728 },
    rateLimit: { requests: 10_000, per: 900_000 },
    providers: [{ id: 'local', auth: 'local' }],
  });
});

test.each([
  ['plainly', Buffer.from(SAMPLE)],
  ['with a byte-order mark', Buffer.from(`\ufeff${SAMPLE}`)],
  ['with CRLF', Buffer.from(SAMPLE.replaceAll('\n', '\r\n'))],
  ['with CR', Buffer.from(SAMPLE.replaceAll('\n', '\r'))],
  ['in UTF-16LE', Buffer.from(`\ufeff${SAMPLE}`, 'utf16le')],
  ['in UTF-16BE', Buffer.from(`\ufeff${SAMPLE}`, 'utf16le').swap16()],
  ['with a no-break space after a value', Buffer.from(SAMPLE.replace('Größe', 'Größe\u00a0'))],
  ['in UTF-16 without a mark', Buffer.from(SAMPLE, 'utf16le')],
])('a file saved %s is read', async (_how, bytes) => {
  expect(await load(bytes)).toMatchObject({
    server: { port: 9000 },
    cache: { ttl: 90_000, memory: 1_572_864 },
    backends: [{ name: 'store', options: { url: 'https://store.example/ocs/v1/' } }],
    providers: [{ id: '1.10', name: 'Größe' }],
  });
});

test('a flag wins over a variable, and that over the file', async () => {
  const environment = { OCS_GATEWAY_PORT: '9001', OCS_GATEWAY_DATA_DIR: 'here' };
  expect(await load(SAMPLE, environment)).toMatchObject({
    server: { port: 9001 },
    dataDir: resolve('here'),
  });
  expect((await load(SAMPLE, environment, { port: '9002' })).server.port).toBe(9002);
  await expect(load(SAMPLE, { OCS_GATEWAY_PORT: 'x' })).rejects.toThrow(/^OCS_GATEWAY_PORT: /);
});

test('paths in a file start from its folder', async () => {
  const config = configFile('dataDir: ./store');
  expect((await loadConfig({ config }, {})).dataDir).toBe(join(dirname(config), 'store'));
});

test('~ starts a path at the home folder', async () => {
  expect((await load('dataDir: ~/ocs')).dataDir).toBe(join(homedir(), 'ocs'));
  expect((await load('', { OCS_GATEWAY_DATA_DIR: '~/ocs' })).dataDir).toBe(join(homedir(), 'ocs'));
});

test.each([
  ['Plan\u00a0B', 'Plan\u00a0B'],
  ['"\u00a0a\n      b:\u00a0c"', '\u00a0a b:\u00a0c'],
  ['|\n      \u00a0a\n      ```', '\u00a0a\n```\n'],
])('no-break spaces within the text %j stay', async (written, name) => {
  expect((await load(SAMPLE.replace('Größe', written))).providers[0].name).toBe(name);
});

test('a variable is read as text, wherever it stands', async () => {
  const secret = 'a: {b} # "c" $& \n and more';
  const text = '# ${UNSET}\nsecret: ${S}\nserver: { port: ${P} }\ncache: { prefix: "$${x}" }';
  expect(await load(text, { S: secret, P: '81' })).toMatchObject({
    secret,
    server: { port: 81 },
    cache: { prefix: '${x}' },
  });
});

test('an empty file, an empty key and rateLimit: false are all valid', async () => {
  expect((await load('')).server.port).toBe(8080);
  expect((await load('cache:\n  # redis: later\nrateLimit: false')).rateLimit).toBeNull();
});

test.each([
  [SAMPLE.replace('ttl', 'tll'), 'line 3: Unknown key cache.tll. Did you mean ttl?'],
  [SAMPLE.replace('server', 'Server'), 'line 2: Unknown key Server. Did you mean server?'],
  [SAMPLE.replace('url:', 'uri:'), 'line 5: Unknown key backends.store.uri. Did you mean url?'],
  [SAMPLE.replace('url:', 'uri:'), 'line 5: backends.store.url is missing.'],
  [SAMPLE.replace('content:', 'contents:'), 'line 9: Unknown key providers[0].services.contents.'],
  [SAMPLE.replace('90s', '90'), 'line 3: cache.ttl must be a duration'],
  [
    SAMPLE.replace('type: ocs', 'type: nextclod'),
    'There is no type nextclod. Did you mean nextcloud?',
  ],
  [SAMPLE.replace('content: store', 'content: stor'), 'not under backends. Did you mean store?'],
  [SAMPLE.replace('1.10', 'metrics'), 'line 7: providers[0].id cannot be metrics'],
  [SAMPLE.replace('1.10', 'a/b'), 'line 7: providers[0].id must be letters'],
  [`${SAMPLE}  - { id: '1.10', services: {} }`, 'line 10: providers[1].id is 1.10, as an earlier'],
  [`${SAMPLE}    closed: true`, 'line 10: providers[0].closed needs auth'],
  [`${SAMPLE}server: {}`, 'line 10: Not valid YAML. Map keys must be unique.'],
  ['rateLimit: { request: 1 }', 'Unknown key rateLimit.request. Did you mean requests?'],
  ['backends: { here: { type: local } }', 'providers is missing.'],
  ['secret: ${OCS_UNSET}', 'line 1: The environment variable OCS_UNSET is not set.'],
  ['cache: { redis: localhost }', 'cache.redis must be like redis://'],
  ['server:\n\tport: 1', 'line 2: Not valid YAML. Tabs'],
  ['server:\n  port:\u00a01', 'line 2: This line has a no-break or invisible space'],
  ['server:\n\u00a0\u00a0port: 1', 'line 2: This line has a no-break or invisible space'],
  [SAMPLE.replace('- id', '-\u00a0id'), 'line 7: This line has a no-break or invisible space'],
  ['\u200bserver: {}', 'line 1: This line has a no-break or invisible space'],
  [`\`\`\`yaml\n${SAMPLE}\`\`\``, "line 1: This is Markdown's code fence"],
  ['server: {}\n---\nlog: {}', 'line 2: Not valid YAML. A second document starts here.'],
  ['log: { level: INFO }', 'fatal, silent. Did you mean info?'],
  ['log: { level: ｗａｒｎ }', 'fatal, silent. Did you mean warn?'],
  [SAMPLE.replace('ocs,', 'ocs, files: Keep,'), 'must be redirect or keep. Did you mean keep?'],
  ['secret: ${S:-a default that is long}', "line 1: Only a variable's name can stand in"],
  ['- a list', 'The file must hold keys and values.'],
  [Buffer.from(SAMPLE.slice(11), 'latin1'), 'line 7: This is not UTF-8'],
  [`#${'x'.repeat(2 ** 20)}`, 'larger than 1 MB'],
  [`a: ${'['.repeat(100)}${']'.repeat(100)}`, 'Nested over 32 deep'],
  [`a: ${'['.repeat(32)}${']'.repeat(32)}`, 'Nested over 32 deep'],
  [`${'{a: '.repeat(33)}1${'}'.repeat(33)}`, 'Nested over 32 deep'],
  [`${'{a: '.repeat(32)}1${'}'.repeat(32)}`, 'Unknown key a'],
  [`a: ${'['.repeat(20_000)}`, 'Not valid YAML'],
  [`a: &a [x]\nb: &b [${'*a,'.repeat(50)}]\nc: [${'*b,'.repeat(50)}]`, 'Excessive alias count'],
])('mistake %# is named', async (content, message) => {
  await expect(load(content)).rejects.toThrow(message);
});

test('a service that a backend cannot serve is named', async () => {
  const starting = startGateway({
    backends: { here: { type: 'local' } },
    providers: [{ id: 'main', services: { sharing: 'here' } }],
  });
  await expect(starting).rejects.toThrow(
    'The backend here (local) cannot serve sharing. It serves',
  );
});

test("a remote backend cannot take the embedded accounts' realm by its name", async () => {
  const starting = startGateway({
    backends: { here: { type: 'local' }, local: { type: 'ocs', url: 'http://127.0.0.1:1/' } },
    providers: [{ id: 'main', auth: 'local', services: { privatedata: 'here' } }],
  });
  await expect(starting).rejects.toThrow('would share their data with the embedded accounts');
});
