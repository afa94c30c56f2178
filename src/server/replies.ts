import type { Request } from 'express';
import { hash } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { ownCopy, type Reply } from '../core/cache/entry';

/** Anything shorter fits in one packet as it is. */
const MIN_COMPRESSED_BYTES = 1024;
const ETAG_LENGTH = 20;
const VARY = 'Accept, Accept-Encoding, Authorization, OCS-APIRequest';

export interface Presentation {
  contentType: string;
  /** `no-cache` lets a client keep the reply, and makes it ask before each use. */
  cacheControl: 'no-cache' | 'private, no-cache' | 'no-store';
  compress: boolean;
}

export function acceptsGzip(request: Request): boolean {
  return request.acceptsEncodings('gzip') === 'gzip';
}

/** Compresses off the event loop. */
export async function finishReply(text: string, presentation: Presentation): Promise<Reply> {
  const { contentType, cacheControl, compress } = presentation;
  const plain = Buffer.from(text);
  const isCompressed = compress && plain.length >= MIN_COMPRESSED_BYTES;
  // One chunk for all of the output saves trips to the thread pool.
  const chunkSize = Math.max(plain.length >> 1, MIN_COMPRESSED_BYTES);
  const body = ownCopy(isCompressed ? await promisify(gzip)(plain, { chunkSize }) : plain);
  const etag = `"${hash('sha1', body, 'base64url').slice(0, ETAG_LENGTH)}"`;
  const validators = ['ETag', etag, 'Cache-Control', cacheControl, 'Vary', VARY];
  return {
    body,
    etag,
    validators,
    headers: [
      ...['Content-Type', contentType, 'Content-Length', String(body.length)],
      ...(isCompressed ? ['Content-Encoding', 'gzip'] : []),
      ...['X-Content-Type-Options', 'nosniff'],
      ...validators,
    ],
  };
}

/** Writes a success, or 304 where the client holds it. `extra` is names and values in turn. */
export function sendReply(
  { method, headers }: IncomingMessage,
  response: ServerResponse,
  reply: Reply,
  extra: readonly string[] = [],
): void {
  const isHeld =
    headers['if-none-match']?.includes(reply.etag) === true &&
    (method === 'GET' || method === 'HEAD');
  if (isHeld) response.writeHead(304, reply.validators.concat(extra)).end();
  else response.writeHead(200, reply.headers.concat(extra)).end(reply.body);
}

/** For a document that is made anew each time. */
export async function sendText(
  request: Request,
  response: ServerResponse,
  contentType: string,
  text: string,
  cacheControl: Presentation['cacheControl'] = 'no-cache',
): Promise<void> {
  const compress = acceptsGzip(request);
  sendReply(request, response, await finishReply(text, { contentType, cacheControl, compress }));
}

export function ageHeader(fetchedAt: number, now: number): string[] {
  return ['Age', String(Math.max(0, Math.floor((now - fetchedAt) / 1000)))];
}
