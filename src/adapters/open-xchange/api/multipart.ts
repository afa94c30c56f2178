import { lookup } from 'mime-types';
import { randomUUID } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { Readable } from 'node:stream';
import type { Upload } from '../../../core/files';
import type { BackendRequest } from '../../shared/http';

export function mimeTypeOf(name: string): string {
  return lookup(name) || 'application/octet-stream';
}

/** A body with the fields `json` and `file`, in that order, which streams the file from disk. */
export function multipart(json: unknown, file: Upload): Pick<BackendRequest, 'headers' | 'body'> {
  const boundary = randomUUID();
  const head = Buffer.from(
    [
      `--${boundary}`,
      'Content-Disposition: form-data; name="json"',
      '',
      JSON.stringify(json),
      `--${boundary}`,
      // The true name is in the JSON, where no character is special.
      `Content-Disposition: form-data; name="file"; filename="${file.name.replace(/[^\w.-]/g, '_')}"`,
      `Content-Type: ${mimeTypeOf(file.name)}`,
      '\r\n',
    ].join('\r\n'),
  );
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
