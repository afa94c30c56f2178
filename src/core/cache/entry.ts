import type { Basis } from './change-clock';

/** For this many `ttl` after it expires, a result is served at once while one refresh runs. */
export const REFRESH_WINDOW_TTLS = 3;

/** After a failed refresh, the old result is served this long before the next try. */
const RETRY_PAUSE_MS = 2000;

/** One result has a reply for each surface, format, encoding and host that asks for it. */
const MAX_REPLIES = 16;

/** What the heap needs for an entry or a reply besides its bytes, measured and rounded up. */
const OVERHEAD_BYTES = 1536;

export interface Policy {
  ttlMs: number;
  /** How long after `ttlMs` it may stand in for a failing backend. With 0, it is never stale. */
  staleMs: number;
  /** One caller's data: kept in this process alone, and only while replicas are in touch. */
  personal: boolean;
}

/** A finished reply: nothing is left to do but write it. */
export interface Reply {
  body: Buffer;
  etag: string;
  /** Names and values in turn. */
  headers: readonly string[];
  /** Those of the headers that a 304 repeats. */
  validators: readonly string[];
}

export function sizeOf(reply: Reply): number {
  return OVERHEAD_BYTES + reply.body.length;
}

/** A backend's result in this process's memory, with the replies that were made from it. */
export class Entry implements Basis {
  readonly tags: readonly string[];
  readonly asOf: number;
  checkedAt: number | undefined;

  readonly replies = new Map<string, Reply>();
  readonly keepUntil: number;
  freshUntil: number;
  refreshUntil: number;
  retryAt = 0;

  constructor(
    readonly key: string,
    /** As bytes, whose size is known and which the garbage collector need not walk. */
    readonly json: Buffer,
    readonly fetchedAt: number,
    basis: Basis,
    readonly policy: Policy,
  ) {
    this.tags = basis.tags;
    this.asOf = basis.asOf;
    this.freshUntil = fetchedAt + policy.ttlMs;
    const windowMs = policy.staleMs > 0 ? REFRESH_WINDOW_TTLS * policy.ttlMs : 0;
    this.refreshUntil = this.freshUntil + windowMs;
    this.keepUntil = this.freshUntil + Math.max(windowMs, policy.staleMs);
  }

  get size(): number {
    let bytes = OVERHEAD_BYTES + this.json.length + 2 * this.tags.join().length;
    for (const reply of this.replies.values()) bytes += sizeOf(reply);
    return bytes;
  }

  value(): unknown {
    return (JSON.parse(this.json.toString()) as { value: unknown }).value;
  }

  addReply(variant: string, reply: Reply): void {
    const [oldest] = this.replies.keys();
    if (oldest !== undefined && this.replies.size >= MAX_REPLIES) this.replies.delete(oldest);
    this.replies.set(variant, reply);
  }

  /** Leaves it fit only to stand in for a failing backend. */
  demote(): void {
    this.freshUntil = 0;
    this.refreshUntil = 0;
  }

  /** The backend is failing, so callers are not made to wait for the next tries. */
  noteFailedRefresh(now: number): void {
    const { ttlMs } = this.policy;
    this.retryAt = Math.min(this.keepUntil, now + Math.min(ttlMs, RETRY_PAUSE_MS));
    this.refreshUntil = Math.min(this.keepUntil, now + REFRESH_WINDOW_TTLS * ttlMs);
  }
}

export function serialise(value: unknown): Buffer {
  return ownCopy(Buffer.from(JSON.stringify({ value })));
}

/** A slice keeps the whole of a pooled or larger buffer alive, which `cache.memory` would not see. */
export function ownCopy(bytes: Buffer): Buffer {
  if (bytes.byteLength === bytes.buffer.byteLength) return bytes;
  const copy = Buffer.allocUnsafeSlow(bytes.length);
  bytes.copy(copy);
  return copy;
}
