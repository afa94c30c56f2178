import { LRUCache } from 'lru-cache';
import { hash, randomBytes } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Login } from '../core/auth/logins';
import { INDEX_SHARE } from '../core/cache/cache';
import { type Reply, sizeOf } from '../core/cache/entry';
import type { Engine } from '../core/engine';
import type { Tally } from '../core/statistics';
import type { Addresses } from './addresses';
import { Batch } from './batch';
import { hasBody, hasFormType } from './input/body';
import { skipEmptyBody } from './messages';
import { ageHeader, sendReply } from './replies';
import { logRequest } from './request-log';
import { type LoggedFields, requestIdOf } from './visit';

/** What the heap needs for a shortcut besides its key, measured and rounded up. */
const SHORTCUT_BYTES = 1024;

/** Where the finished reply to one exact request is found. */
type Shortcut = (ToResult | ToDocument) & {
  /** A Bearer header leaves the caller anonymous here. */
  ignoresBearer: boolean;
  logged: LoggedFields;
};

interface ToResult {
  entryKey: string;
  variant: string;
  /** The login that must still hold. */
  login: Login | undefined;
  hits: Tally;
  staleHits: Tally;
}

/** A document that follows from the configuration alone, and so never changes. */
interface ToDocument {
  document: Reply;
}

/**
 * Answers a request that has been answered before, ahead of Express. It decides nothing itself:
 * whenever the cache, the login or the rate limit has a doubt, the request takes the long way.
 */
export class HitPath {
  private readonly shortcuts: LRUCache<string, Shortcut>;
  private readonly writes = new Batch();
  private readonly salt = randomBytes(16).toString('hex');

  constructor(
    private readonly engine: Engine,
    private readonly addresses: Addresses,
    private readonly logsRequests: boolean,
  ) {
    this.shortcuts = new LRUCache({
      maxSize: Math.ceil(engine.cache.settings.memoryBytes * INDEX_SHARE),
      sizeCalculation: (shortcut, key) =>
        SHORTCUT_BYTES + 2 * key.length + ('document' in shortcut ? sizeOf(shortcut.document) : 0),
    });
  }

  /** Tells whether it has answered. */
  answer(request: IncomingMessage, response: ServerResponse): boolean {
    const shortcut = request.method === 'GET' && this.find(request);
    if (!shortcut) return false;

    const now = Date.now();
    if ('document' in shortcut) {
      return this.send(request, response, shortcut.document, [], shortcut.logged, now);
    }

    const { cache, logins } = this.engine;
    const entry = cache.peek(shortcut.entryKey, now);
    const reply = entry?.replies.get(shortcut.variant);
    if (!entry || !reply) return false;
    if (shortcut.login && !logins.stillHolds(shortcut.login, now)) return false;

    const tally = now < entry.freshUntil ? shortcut.hits : shortcut.staleHits;
    const { logged } = shortcut;
    const line = this.logsRequests ? { ...logged, outcome: tally.outcome } : logged;
    const isSent = this.send(request, response, reply, ageHeader(entry.fetchedAt, now), line, now);
    if (isSent) tally.count++;
    return isSent;
  }

  /** `url` is the request's as it arrived. */
  learn(request: IncomingMessage, url: string, shortcut: Shortcut): void {
    if (request.method !== 'GET' || hasBody(request)) return;

    const { authorization } = request.headers;
    const key = this.keyOf(request, url);
    const isAnonymous =
      authorization === undefined || (shortcut.ignoresBearer && isBearer(authorization));
    this.shortcuts.set(isAnonymous ? key : this.withLogin(key, authorization), shortcut);
  }

  /** Tells whether the rate limit has let it. */
  private send(
    request: IncomingMessage,
    response: ServerResponse,
    reply: Reply,
    headers: string[],
    logged: LoggedFields,
    now: number,
  ): boolean {
    const { rateLimit, log } = this.engine;
    const address = this.addresses.clientOf(request);
    if (rateLimit?.admits(address, now) === false) return false;

    skipEmptyBody(request);
    if (!this.logsRequests) {
      this.writes.add(() => sendReply(request, response, reply, headers));
      return true;
    }
    const id = requestIdOf(request);
    this.writes.add(() => {
      sendReply(request, response, reply, [...headers, 'X-Request-Id', id]);
      logRequest(log, request, response, { id, address, logged }, Date.now() - now);
    });
    return true;
  }

  private find(request: IncomingMessage): Shortcut | undefined {
    if (hasBody(request)) return undefined;

    const { authorization } = request.headers;
    const key = this.keyOf(request, request.url ?? '');
    if (authorization === undefined) return this.shortcuts.get(key);

    // Each Plasma desktop sends a token of its own, and all of them share one shortcut.
    const anonymous = isBearer(authorization) ? this.shortcuts.get(key) : undefined;
    if (anonymous?.ignoresBearer) return anonymous;
    return this.shortcuts.get(this.withLogin(key, authorization));
  }

  /** All that a cached reply depends on, short of the login. No header can hold a line break. */
  private keyOf(request: IncomingMessage, url: string): string {
    const { accept = '', 'accept-encoding': encodings = '' } = request.headers;
    const isVendorClient = request.headers['ocs-apirequest'] !== undefined;
    const flags = Number(hasFormType(request)) + 2 * Number(isVendorClient);
    return `${url}\n${this.addresses.gatewayUrlOf(request)}\n${accept}\n${encodings}\n${flags}`;
  }

  private withLogin(key: string, authorization: string): string {
    return `${key}\n${hash('sha256', this.salt + authorization, 'base64')}`;
  }
}

function isBearer(authorization: string): boolean {
  return authorization.startsWith('Bearer ');
}
