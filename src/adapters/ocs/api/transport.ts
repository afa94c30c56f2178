import type { Caller } from '../../../core/caller';
import { isFailure, OcsError } from '../../../core/errors';
import { authorizationOf } from '../../shared/authorization';
import { HoldOff } from '../../shared/hold-off';
import { type BackendHttp, type BackendReply, MAX_REPLY_BYTES } from '../../shared/http';
import {
  type LinkClient,
  linkFailure,
  MAX_REDIRECTS,
  redirectOf,
  tooManyRedirects,
} from '../links/link-client';
import { type ApiRequest, bodyOf, urlOf } from './request';

const SLOWEST_UPLOAD_BYTES_PER_MS = 50;

/** Who a request is sent for. */
export type Sender = Partial<Caller>;

export interface TransportSettings {
  url: string;
  http: BackendHttp;
  links: LinkClient;
  trustsProxy: boolean;
}

/** Sends requests to a server and follows its redirects. Only its own origin gets secrets. */
export class Transport {
  private readonly holdOff = new HoldOff();

  constructor(private readonly settings: TransportSettings) {}

  async send<T>(
    request: ApiRequest,
    sender: Sender,
    read: (reply: BackendReply) => Promise<T>,
  ): Promise<T> {
    // A limit that a login or a write meets may be that one user's, and must not stop the others.
    if (sender.credentials || request.method !== 'GET') return this.follow(request, sender, read);

    const scope = (this.settings.trustsProxy && sender.address) || 'gateway';
    this.holdOff.check(scope);
    return this.follow(request, sender, read).catch((error: unknown) => {
      const waitMs = isFailure(error, 'throttled') ? error.retryAfterMs : undefined;
      throw waitMs ? this.holdOff.begin(scope, waitMs) : error;
    });
  }

  private async follow<T>(
    request: ApiRequest,
    sender: Sender,
    read: (reply: BackendReply) => Promise<T>,
  ): Promise<T> {
    let url = urlOf(request, this.settings.url);
    for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      const outcome = await this.sendTo(url, request, sender, read);
      if ('result' in outcome) return outcome.result;

      if (outcome.next.origin !== url.origin) {
        return read(await this.readElsewhere(outcome.next, request, sender));
      }
      // After 302 and 303 a write may have been made already, so it is not sent again.
      if (outcome.status === 302 || outcome.status === 303) {
        request = { method: 'GET', path: request.path, hasEffect: request.hasEffect };
      }
      url = outcome.next;
    }
    throw tooManyRedirects();
  }

  private sendTo<T>(
    url: URL,
    request: ApiRequest,
    { address, credentials }: Sender,
    read: (reply: BackendReply) => Promise<T>,
  ): Promise<{ result: T } | { next: URL; status: number }> {
    const { http, trustsProxy } = this.settings;
    const { method, upload, hasEffect } = request;
    const { body, headers } = bodyOf(request);
    const uploadMs = Math.ceil((upload?.size ?? 0) / SLOWEST_UPLOAD_BYTES_PER_MS);
    return http.call(
      {
        url,
        method,
        body,
        isRead: method === 'GET' && !hasEffect,
        timeoutMs: http.network.timeoutMs + uploadMs,
        headers: {
          ...headers,
          authorization: credentials && authorizationOf(credentials),
          'x-forwarded-for': (trustsProxy && address) || undefined,
        },
      },
      async (reply) => {
        const next = redirectOf(reply, url);
        return next ? { next, status: reply.status } : { result: await read(reply) };
      },
    );
  }

  private async readElsewhere(
    url: URL,
    request: ApiRequest,
    sender: Sender,
  ): Promise<BackendReply> {
    if (request.method !== 'GET') throw moved();

    const { links, http } = this.settings;
    const reply = await links.get(url.href, AbortSignal.timeout(http.network.timeoutMs));
    const body = await readWhole(reply.body).catch(linkFailure);
    // The login was never shown there, so it is not the login that is wrong.
    if (reply.status === 401 && sender.credentials) throw moved();
    return { ...reply, body };
  }
}

function moved(): OcsError {
  return new OcsError(
    'unavailable',
    'The backend redirects to another origin, to which logins and writes are not sent.',
  );
}

async function readWhole(body: AsyncIterable<Buffer>): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of body) {
    size += chunk.length;
    if (size > MAX_REPLY_BYTES) {
      throw new OcsError('unavailable', "The backend's reply is too large.");
    }
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
