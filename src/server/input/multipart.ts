import busboy from 'busboy';
import type { IncomingMessage } from 'node:http';
import { OcsError } from '../../core/errors';
import { badParameter } from '../../core/operations/validate';
import { MAX_PARAMETERS, type Pair, tooManyParameters } from './form';
import { bodyTooLarge, brokenOff, MAX_BODY_BYTES, uploadTooLarge } from './limits';
import type { Uploads } from './uploads';

/** Without `uploads`, the operation takes no file. */
export async function readMultipart(request: IncomingMessage, uploads?: Uploads): Promise<Pair[]> {
  await uploads?.prepare();
  const parser = parserFor(request, uploads?.maxBytes ?? 0);
  try {
    return await collect(request, parser, uploads);
  } finally {
    request.unpipe(parser);
    parser.destroy();
  }
}

function parserFor({ headers }: IncomingMessage, maxFileBytes: number): busboy.Busboy {
  // Busboy reports a limit when it is reached, and ours are the largest sizes allowed.
  const limits = {
    fileSize: maxFileBytes + 1,
    fieldSize: MAX_BODY_BYTES + 1,
    parts: MAX_PARAMETERS + 1,
  };
  try {
    return busboy({ headers, limits, defParamCharset: 'utf8' });
  } catch {
    throw new OcsError('invalid', 'The multipart Content-Type names no boundary.');
  }
}

function collect(
  request: IncomingMessage,
  parser: busboy.Busboy,
  uploads: Uploads | undefined,
): Promise<Pair[]> {
  return new Promise((resolve, reject) => {
    const pairs: Pair[] = [];
    let saving: Promise<unknown> | undefined;
    let textBytes = 0;
    let allBytes = 0;

    parser.on('field', (name: string | undefined, value: string | undefined) => {
      textBytes += Buffer.byteLength(value ?? '');
      if (textBytes > MAX_BODY_BYTES) reject(bodyTooLarge());
      else if (value === undefined) reject(badParameter(name ?? '', 'has an unknown charset'));
      else pairs.push([name ?? '', value]);
    });
    parser.on('file', (name: string | undefined, bytes, { filename }: Partial<busboy.FileInfo>) => {
      bytes.on('error', () => undefined);
      if (!uploads || saving) {
        reject(badParameter(name ?? '', uploads ? 'is a second file' : 'must not be a file'));
        return;
      }
      bytes.once('limit', () => reject(uploadTooLarge(uploads.maxBytes)));
      saving = uploads
        .save(bytes, filename ?? '')
        .then((upload) => pairs.push([name ?? '', upload]), reject);
    });
    parser.once('partsLimit', () => reject(tooManyParameters()));
    parser.on('error', () => reject(new OcsError('invalid', 'The multipart body is malformed.')));
    parser.once('close', () => void Promise.resolve(saving).then(() => resolve(pairs)));

    if (request.destroyed) reject(brokenOff());
    request.once('error', () => reject(brokenOff()));
    request.pipe(parser);
    // What stands outside any part counts too.
    request.on('data', (chunk: Buffer) => {
      allBytes += chunk.length;
      if (allBytes > 2 * MAX_BODY_BYTES + (uploads?.maxBytes ?? 0)) reject(bodyTooLarge());
    });
  });
}
