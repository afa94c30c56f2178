import { isIP, type LookupFunction } from 'node:net';
import type { Readable } from 'node:stream';
import { type Dispatcher, request } from 'undici';
import { codeOf, OcsError } from '../../../core/errors';
import { VERSION } from '../../../core/version';
import { type BackendReply, headerOf } from '../../shared/http';
import { createDispatcher, type NetworkSettings } from '../../shared/network';
import { isPublicAddress, publicOnly, RefusedAddress } from './public-address';
import { webAddress } from './web-address';

export const MAX_REDIRECTS = 5;
const REDIRECTS = new Set([301, 302, 303, 307, 308]);

/**
 * Follows a backend's links, without credentials, and only to trusted origins or to public
 * addresses. Such links are written by whoever can publish on the backend.
 */
export class LinkClient {
  private readonly guard: LookupFunction;
  private readonly direct: Dispatcher;
  private readonly guarded: Dispatcher;

  constructor(
    network: NetworkSettings,
    private readonly trustedOrigins: readonly string[],
    lookup?: LookupFunction,
  ) {
    this.guard = publicOnly(lookup);
    this.direct = createDispatcher(network, lookup);
    this.guarded = createDispatcher(network, this.guard);
  }

  /** Gives the reply at the end of any redirects. Read its body to the end, or destroy it. */
  async get(link: string, signal?: AbortSignal): Promise<BackendReply<Readable> & { url: URL }> {
    let url = usable(webAddress(link));
    for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      const reply = await this.open(url, signal).catch(linkFailure);
      if (!isRedirect(reply)) return { ...reply, url };

      reply.body.destroy();
      url = destinationOf(reply, url);
    }
    throw tooManyRedirects();
  }

  async close(): Promise<void> {
    await Promise.all([this.direct.destroy(), this.guarded.destroy()]);
  }

  private async open(url: URL, signal?: AbortSignal): Promise<BackendReply<Readable>> {
    const isTrusted = this.trustedOrigins.includes(url.origin);
    if (!isTrusted) await this.refusePrivate(url);

    const { statusCode, headers, body } = await request(url, {
      dispatcher: isTrusted ? this.direct : this.guarded,
      headers: { 'user-agent': `ocs-gateway/${VERSION}` },
      signal,
    });
    // Destroying a body before its end raises an error, which must not end the process.
    body.on('error', () => undefined);
    return { status: statusCode, headers, body };
  }

  /** A connection looks up neither a literal address nor a name that it hands to a proxy. */
  private async refusePrivate({ hostname }: URL): Promise<void> {
    const host = hostname.replace(/^\[|\]$/g, '');
    const isRefused = isIP(host)
      ? !isPublicAddress(host)
      : await new Promise<boolean>((resolve) => {
          this.guard(host, { all: true }, (error) => resolve(error instanceof RefusedAddress));
        });
    if (isRefused) throw new RefusedAddress();
  }
}

/** Where a reply sends its asker on to, if it does. */
export function redirectOf(reply: BackendReply<unknown>, from: URL): URL | undefined {
  return isRedirect(reply) ? destinationOf(reply, from) : undefined;
}

function isRedirect(reply: BackendReply<unknown>): boolean {
  return REDIRECTS.has(reply.status) && headerOf(reply, 'location') !== undefined;
}

function destinationOf(reply: BackendReply<unknown>, from: URL): URL {
  return usable(webAddress(headerOf(reply, 'location'), from));
}

export function tooManyRedirects(): OcsError {
  return new OcsError('unavailable', `The backend redirects more than ${MAX_REDIRECTS} times.`);
}

/** The message holds no address, as a signed link is a secret. */
export function linkFailure(error: unknown): never {
  if (error instanceof OcsError) throw error;
  const reason = codeOf(error) ?? 'no answer in time';
  throw new OcsError('unavailable', `The backend's link cannot be read (${reason}).`);
}

function usable(url: URL | undefined): URL {
  if (!url) throw new OcsError('unavailable', "The backend's link is not an HTTP address.");
  return url;
}
