import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { item, MEMORY_PROVIDER, memoryGateways } from '../support/memory-backend';
import { dial, send } from '../support/raw-http';
import { scratchDir } from '../support/scratch';
import { eventually } from '../support/servers';

const start = memoryGateways();

async function offering(name: string, config = {}) {
  const gateway = await start(config);
  const { backend, ann, url } = gateway;
  const path = join(scratchDir(), '.bytes');
  writeFileSync(path, '0123456789');
  backend.files['k/1'] = () => ({ kind: 'disk', path, etag: 'v1' });
  backend.items.set(
    '1',
    item('1', 'One', { files: [{ position: 1, link: { key: 'k/1', name } }] }),
  );
  const link = (await ann.get('content/download/1/1')).data[0].downloadlink;
  return { ...gateway, link: link.slice(url.length) };
}

test("a link ends in the file's name, and serves ranges and conditional requests", async () => {
  const { url, link } = await offering('é #1?.tar.gz');
  expect(decodeURIComponent(link.split('/').at(-1))).toBe('é #1?.tar.gz');

  const whole = await send(url, link);
  expect(whole).toMatchObject({ text: '0123456789', headers: { 'cache-control': 'no-cache' } });
  const ask = (headers: Record<string, string>) => send(url, link, { headers });
  expect(await ask({ range: 'bytes=2-4' })).toMatchObject({ http: 206, text: '234' });
  expect((await ask({ range: 'bytes=2-4', 'if-range': '"v0"' })).text).toBe('0123456789');
  expect((await ask({ range: 'bytes=20-' })).http).toBe(416);
  expect((await ask({ 'if-none-match': '"v1"' })).http).toBe(304);
});

test.each(['page.html', 'picture.svg'])('%s cannot run script', async (name) => {
  const { url, link } = await offering(name);
  expect((await send(url, link)).headers).toMatchObject({
    'content-disposition': expect.stringMatching(/^attachment;/),
    'content-security-policy': "sandbox; default-src 'none'",
    'x-content-type-options': 'nosniff',
  });
});

test('a file that is not there is an HTTP error', async () => {
  const { url, link, backend } = await offering('a.txt');
  backend.files['k/1'] = () => ({ kind: 'disk', path: join(scratchDir(), 'gone'), etag: 'v1' });
  for (const path of [
    link,
    '/files/memory/other/a.txt',
    '/files/nobody/k%2F1/a',
    '/files/memory',
  ]) {
    expect((await send(url, path)).http).toBe(404);
  }
});

test("a closed provider's links work without a login, and cannot be made up", async () => {
  const { url, link } = await offering('a.txt', {
    providers: [{ ...MEMORY_PROVIDER, closed: true }],
  });
  expect((await send(url, link)).text).toBe('0123456789');
  expect((await send(url, '/main/files/memory/k%2F1/a.txt')).http).toBe(404);
  expect((await send(url, '/main/files/memory/guess/k%2F1/a.txt')).http).toBe(404);
});

test.each([
  ['fails', () => Promise.reject(new Error('The backend broke off.'))],
  ['ends early', () => Promise.resolve()],
])('a stream that %s never looks like a whole file', async (_how, end) => {
  const { url, link, backend } = await offering('a.txt');
  async function* half() {
    yield Buffer.from('01234');
    await end();
  }
  backend.files['k/1'] = () => ({ kind: 'stream', body: Readable.from(half()), size: 10 });
  await expect(send(url, link, { headers: { connection: 'keep-alive' } })).rejects.toThrow();
});

test.each(['vanishes', 'stalls'])('a stream is closed when its reader %s', async (how) => {
  const { url, link, backend } = await offering('a.txt', { limits: { stall: '1s' } });
  const body = new Readable({ read: () => void body.push(Buffer.alloc(2 ** 16)) });
  backend.files['k/1'] = () => ({ kind: 'stream', body });

  const { socket } = dial(url, `GET ${link} HTTP/1.1\r\nHost: x\r\n\r\n`);
  socket.once('data', () => (how === 'vanishes' ? socket.destroy() : socket.pause()));
  await eventually(() => expect(body.destroyed).toBe(true));
  socket.destroy();
});
