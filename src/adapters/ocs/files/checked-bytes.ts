import { createHash } from 'node:crypto';
import { isFailure, OcsError } from '../../../core/errors';
import { sizeInWords } from '../../../core/sizes';
import { type BackendReply, headerOf, retryAfterMs, serverError } from '../../shared/http';
import { type LinkClient, linkFailure } from '../links/link-client';

export const MAX_PICTURE_BYTES = 32 * 2 ** 20;
const HEAD_BYTES = 512;
const GRACE_MS = 120_000;
const SLOWEST_BYTES_PER_MS = 1;
const WEB_PAGE = /^\s*(<\?xml[^>]*>\s*)?(<!--.*?-->\s*)?<(!doctype html|html|head|body)\b/is;
const ERROR_DOCUMENT = /^\s*((<\?xml[^>]*>\s*)?<(response|ocs|Error)>|\{\s*"status"\s*:\s*"error")/;

/** A file at a backend. */
export interface RemoteFile {
  url: string;
  name: string;
  md5?: string;
}

/**
 * Streams a file. The stream fails, at the latest in place of its end, for anything but the file
 * itself, and with `tooLarge` past `maxBytes`. So keep nothing of it before it has ended.
 */
export async function* checkedBytes(
  links: LinkClient,
  file: RemoteFile,
  maxBytes: number,
): AsyncGenerator<Buffer> {
  const reply = await links.get(file.url);
  const inspector = new Inspector(maxBytes);
  try {
    if (reply.status !== 200) throw refusal(reply);
    inspector.allow(Number(headerOf(reply, 'content-length') ?? 0));
    for await (const chunk of reply.body as AsyncIterable<Buffer>) {
      inspector.add(chunk);
      yield chunk;
    }
    inspector.verify(file);
  } catch (error) {
    // An author's site, to which the file host sent us on, must not put that host on hold.
    const isStray = isFailure(error, 'throttled') && reply.url.origin !== new URL(file.url).origin;
    linkFailure(isStray ? new OcsError('unavailable', error.message) : error);
  } finally {
    reply.body.destroy();
  }
}

function refusal(reply: BackendReply<unknown>): OcsError {
  if (reply.status === 404) return new OcsError('notFound', 'The backend no longer has this file.');
  if (reply.status === 429) return throttled(headerOf(reply, 'retry-after'));
  return serverError(reply);
}

function throttled(retryAfter: string | undefined): OcsError {
  return new OcsError('throttled', "The backend's file host asks for fewer downloads.", {
    retryAfterMs: retryAfterMs(retryAfter),
  });
}

class Inspector {
  private size = 0;
  private head = '';
  private readonly startedAt = Date.now();
  private readonly md5 = createHash('md5');

  constructor(private readonly maxBytes: number) {}

  allow(size: number): void {
    if (size > this.maxBytes) {
      throw new OcsError('tooLarge', `The file is larger than ${sizeInWords(this.maxBytes)}.`);
    }
  }

  add(chunk: Buffer): void {
    if (this.size < HEAD_BYTES) this.head += chunk.toString('utf8', 0, HEAD_BYTES);
    this.size += chunk.length;
    this.allow(this.size);
    this.md5.update(chunk);

    // A host that sends a byte now and then never meets the timeout.
    if (Date.now() - this.startedAt > GRACE_MS + this.size / SLOWEST_BYTES_PER_MS) {
      throw new OcsError('unavailable', "The backend's file arrives too slowly.");
    }
  }

  verify({ name, md5 }: RemoteFile): void {
    if (md5 === this.md5.digest('hex')) return;

    // The KDE Store's file host also sends its refusals with HTTP 200.
    const isErrorDocument = ERROR_DOCUMENT.test(this.head);
    const wait = /<retry_after>(\d+)/.exec(this.head)?.[1];
    if (isErrorDocument && wait) throw throttled(wait);

    const isStrayPage = WEB_PAGE.test(this.head) && !/\.x?html?$/i.test(name);
    if (isErrorDocument || isStrayPage || this.size === 0) {
      throw new OcsError('unavailable', 'The backend sent an error page in place of the file.');
    }
    if (md5) throw new OcsError('unavailable', "The backend's file does not match its MD5.");
  }
}
