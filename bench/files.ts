import { Readable } from 'node:stream';
import { request } from 'undici';
import { largeFile, storeItem } from '../test/backends/kde-store';
import { basic } from '../test/support/client';
import { runCli } from '../test/support/processes';
import { inFrontOf, runGateway, runStore } from './support/servers';
import { memoryDuring } from './support/usage';

const FILE = largeFile('large.bin', 1024);
const [USER, PASSWORD] = ['ann', 'a-password-of-ann'];

type Gateway = Awaited<ReturnType<typeof runGateway>>;

/** What moving a 1 GB file adds to the gateway's resident memory. */
export async function run() {
  const store = await runStore({ items: [storeItem(1, { files: [FILE] })] });
  const keeping = await runGateway(inFrontOf(store.url, { files: 'keep' }));
  // The first call to a backend compiles undici's parser, which takes memory for a moment.
  await keeping.v1.get('content/data/1');
  const embedded = await runGateway({});
  const id = await addItem(embedded);

  const transfers: [string, Gateway, () => Promise<unknown>][] = [
    ['up to the embedded store', embedded, () => upload(embedded, id)],
    ['down from the embedded store', embedded, () => download(embedded, id)],
    ['down from an OCS server, keeping it', keeping, () => download(keeping, 1)],
  ];
  const rows: Record<string, object> = {};
  let idle = 0;
  for (const [index, [name, gateway, transfer]] of transfers.entries()) {
    const { before, peak } = await memoryDuring(gateway.pid, transfer);
    if (gateway !== transfers[index - 1]?.[1]) idle = before;
    rows[name] = { 'idle MB': idle, 'peak MB': peak, added: peak - idle };
  }
  console.table(rows);
}

async function addItem({ configPath, v1 }: Gateway) {
  const config = ['--config', configPath];
  await runCli(['user', 'add', USER, '--password-stdin', ...config], { stdin: PASSWORD });
  await runCli(['category', 'add', 'Large', ...config]);
  const { data, message } = await v1.as(USER, PASSWORD).post('content/add', { name: 'A', type: 1 });
  if (!data) throw new Error(message);
  return data[0].id;
}

async function upload({ url }: Gateway, id: number) {
  const disposition = `Content-Disposition: form-data; name="localfile"; filename="${FILE.name}"`;
  const reply = await request(`${url}/v1/content/uploaddownload/${id}`, {
    method: 'POST',
    headers: {
      authorization: basic(USER, PASSWORD),
      'content-type': 'multipart/form-data; boundary=edge-of-the-part',
    },
    body: Readable.from([
      `--edge-of-the-part\r\n${disposition}\r\n\r\n`,
      ...FILE.chunks(),
      '\r\n--edge-of-the-part--',
    ]),
  });
  const text = await reply.body.text();
  if (!text.includes('<statuscode>100<')) throw new Error(text);
}

async function download({ v1 }: Gateway, id: number) {
  const { data } = await v1.get(`content/download/${id}/1`);
  let size = 0;
  for await (const chunk of (await request(data[0].downloadlink)).body) size += chunk.length;
  if (size !== FILE.size) throw new Error(`The download has ${size} of ${FILE.size} bytes.`);
}
