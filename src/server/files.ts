import type { Request, RequestHandler, Response } from 'express';
import { lookup } from 'mime-types';
import { Transform } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { Engine } from '../core/engine';
import { codeOf } from '../core/errors';
import type { FileSource } from '../core/files';
import { type FileLinks, FILES_PATH, noSuchFile } from './file-links';
import { visitOf } from './visit';

const SHOWN_INLINE = /^image\/(png|jpeg|gif|webp|avif)$/;
const MEDIA_TYPE = /^[\w.+-]+\/[\w.+-]+/;

/** Streams the files that backends' results name. */
export function fileRoute({ calls }: Engine, links: FileLinks): RequestHandler {
  return async (request, response, next) => {
    const { path, provider, address, logged } = visitOf(request);
    if (!path.startsWith(FILES_PATH) || !['GET', 'HEAD'].includes(request.method)) {
      next();
      return;
    }
    // The key may be all that stands between a stranger and the file.
    logged.path = `/${provider.id}${FILES_PATH}…${path.slice(path.lastIndexOf('/'))}`;

    const { backend, file } = links.read(provider, path);
    const { openFile } = backend;
    if (!openFile) throw noSuchFile();
    const download = {
      caller: { providerId: provider.id, address },
      isNewDownload: isNewDownload(request),
    };
    const source = await calls.run(backend, () => openFile(file, download));

    if (source.kind === 'redirect') {
      response.status(302).location(source.url).set('Cache-Control', 'no-store').end();
      return;
    }
    describe(response, file.name, source.contentType);
    if (source.kind === 'disk') await sendFromDisk(response, source);
    else await sendStream(request, response, source);
  };
}

function isNewDownload({ method, headers }: Request): boolean {
  const isFromStart = headers.range?.startsWith('bytes=0-') ?? true;
  return method === 'GET' && isFromStart && headers['if-none-match'] === undefined;
}

function describe(response: Response, name: string, contentType: string | undefined): void {
  const type = MEDIA_TYPE.exec(contentType ?? '')?.[0] ?? (lookup(name) || undefined);
  if (!SHOWN_INLINE.test(type ?? '')) response.attachment(name);
  response.setHeader('Content-Type', type ?? 'application/octet-stream');
  response.set({
    // KNewStuff would otherwise install an update from its own cache.
    'Cache-Control': 'no-cache',
    // An uploaded page or SVG must not run script on this origin.
    'Content-Security-Policy': "sandbox; default-src 'none'",
    'X-Content-Type-Options': 'nosniff',
  });
}

async function sendFromDisk(
  response: Response,
  { path, etag }: FileSource & { kind: 'disk' },
): Promise<void> {
  response.set('ETag', `"${etag.replaceAll('"', '')}"`);
  const options = { dotfiles: 'allow', lastModified: false, cacheControl: false } as const;
  const error = await new Promise<(Error & { status?: number }) | undefined>((resolve) =>
    response.sendFile(path, options, resolve),
  );
  if (!error || codeOf(error) === 'ECONNABORTED') return;
  if (error.status !== 412 && error.status !== 416) {
    throw error.status === 404 ? noSuchFile() : error;
  }
  response.status(error.status).end();
}

async function sendStream(
  request: Request,
  response: Response,
  { body, size }: FileSource & { kind: 'stream' },
): Promise<void> {
  if (size !== undefined) response.set('Content-Length', String(size));
  if (request.method === 'HEAD') {
    body.destroy();
    response.end();
    return;
  }
  // A failure on either side closes both, which is how the client learns that the file is cut short.
  await pipeline(body, ofSize(size), response).catch(() => undefined);
}

function ofSize(size: number | undefined): Transform {
  let passed = 0;
  const mismatch = (): Error => new Error('The file has another size than was announced.');
  return new Transform({
    transform(chunk: Buffer, _encoding, done) {
      passed += chunk.length;
      done(passed > (size ?? Infinity) ? mismatch() : null, chunk);
    },
    flush: (done) => done(passed < (size ?? 0) ? mismatch() : null),
  });
}
