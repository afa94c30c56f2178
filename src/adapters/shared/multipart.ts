import { randomUUID } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { Readable } from 'node:stream';
import type { BackendRequest } from './http';

export interface FilePart {
  field: string;
  name: string;
  type: string;
  path: string;
  size: number;
}

/** A body of `fields` and then a file, which is streamed from disk and so can be sent only once. */
export function multipart(
  fields: Record<string, string>,
  file: FilePart,
): Pick<BackendRequest, 'headers' | 'body'> {
  const boundary = randomUUID();
  const opening = (field: string): string =>
    `--${boundary}\r\nContent-Disposition: form-data; name="${field}"`;
  const texts = Object.entries(fields).map(
    ([field, text]) => `${opening(field)}\r\n\r\n${text}\r\n`,
  );
  const name = file.name.replace(/\p{Cc}/gu, '_').replace(/["\\]/g, '\\$&');
  const fileHead = `${opening(file.field)}; filename="${name}"\r\nContent-Type: ${file.type}\r\n\r\n`;
  const head = Buffer.from(texts.join('') + fileHead);
  const tail = Buffer.from(`\r\n--${boundary}--\r\n`);

  async function* parts(): AsyncGenerator<Buffer> {
    yield head;
    yield* createReadStream(file.path);
    yield tail;
  }
  return {
    headers: {
      'content-type': `multipart/form-data; boundary=${boundary}`,
      'content-length': String(head.length + file.size + tail.length),
    },
    body: Readable.from(parts(), { objectMode: false }),
  };
}
