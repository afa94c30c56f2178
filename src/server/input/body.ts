import type { IncomingMessage } from 'node:http';
import { OcsError } from '../../core/errors';
import { type Pair, readForm } from './form';
import { readJson } from './json';
import { bodyTooLarge, brokenOff, MAX_BODY_BYTES, uploadTooLarge } from './limits';
import { readMultipart } from './multipart';
import type { Uploads } from './uploads';

const FORM = 'application/x-www-form-urlencoded';

export function hasFormType({ headers }: IncomingMessage): boolean {
  return headers['content-type']?.startsWith(FORM) === true;
}

export function hasBody({ headers }: IncomingMessage): boolean {
  return headers['transfer-encoding'] !== undefined || Number(headers['content-length']) > 0;
}

/** Reads a form, JSON or multipart body. Without `uploads`, a file in it is refused. */
export async function readBody(request: IncomingMessage, uploads?: Uploads): Promise<Pair[]> {
  if (!hasBody(request)) return [];

  const { 'content-type': contentType = FORM, 'content-encoding': encoding } = request.headers;
  const type = contentType.split(';', 1)[0]?.trim().toLowerCase();
  if (encoding !== undefined && encoding !== 'identity') {
    throw new OcsError('invalid', 'The body must not be compressed.');
  }
  const isMultipart = type === 'multipart/form-data';
  const fileBytes = isMultipart ? uploads?.maxBytes : undefined;
  if (Number(request.headers['content-length']) > MAX_BODY_BYTES + (fileBytes ?? 0)) {
    throw fileBytes === undefined ? bodyTooLarge() : uploadTooLarge(fileBytes);
  }
  if (isMultipart) return readMultipart(request, uploads);

  const body = await readAll(request);
  if (body.length === 0) return [];
  if (type === FORM) return readForm(body.toString('latin1'));
  if (type === 'application/json') return readJson(body);
  throw new OcsError('invalid', 'The Content-Type must be a form, multipart or JSON.');
}

async function readAll(request: IncomingMessage): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    // The connection must stay open for the refusal.
    for await (const chunk of request.iterator({ destroyOnReturn: false })) {
      size += (chunk as Buffer).length;
      if (size > MAX_BODY_BYTES) break;
      chunks.push(chunk as Buffer);
    }
  } catch {
    throw brokenOff();
  }
  if (size > MAX_BODY_BYTES) throw bodyTooLarge();
  return Buffer.concat(chunks, size);
}
