import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import sharp from 'sharp';
import { request } from 'undici';
import type { OcsClient } from '../../support/client';

const services = { content: 'here', fan: 'here', comments: 'here', person: 'here' };

export const STORE_CONFIG = {
  backends: { here: { type: 'local' } },
  providers: [{ id: 'local', auth: 'here', services: { ...services, provisioning: 'here' } }],
};

/** Writes files by their paths within `folder`, and gives that folder. */
export function writeTree(folder: string, files: Record<string, string | Buffer>) {
  for (const [name, bytes] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), bytes);
  }
  return folder;
}

export function png(width: number, height: number) {
  const create = { width, height, channels: 3, background: 'teal' } as const;
  return sharp({ create }).png().toBuffer();
}

/** Adds an item to the category 1, and gives its id. */
export async function addItem(author: OcsClient, fields: Record<string, string | number> = {}) {
  const reply = await author.post('content/add', { name: 'An item', type: 1, ...fields });
  expect(reply).toMatchObject({ code: 100 });
  return String(reply.data[0].id);
}

export async function readItem(client: OcsClient, id: string) {
  return (await client.get(`content/data/${id}`)).data[0];
}

export function upload(author: OcsClient, id: string, bytes: string | Buffer, name = 'item.zip') {
  return author.post(`content/uploaddownload/${id}`, { localfile: new File([bytes], name) });
}

export async function fetchFile(url: string, options: Parameters<typeof request>[1] = {}) {
  const { statusCode, headers, body } = await request(url, options);
  const bytes = Buffer.from(await body.arrayBuffer());
  return { http: statusCode, headers, bytes, text: bytes.toString() };
}

/** Gets a file as KNewStuff does. */
export async function download(client: OcsClient, id: string, position = 1) {
  const reply = await client.get(`content/download/${id}/${position}`);
  expect(reply).toMatchObject({ code: 100 });
  return fetchFile(reply.data[0].downloadlink);
}
