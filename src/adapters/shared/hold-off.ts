import { LRUCache } from 'lru-cache';
import { OcsError } from '../../core/errors';

const DEFAULT_WAIT_MS = 10_000;
const MIN_WAIT_MS = 1000;
const MAX_WAIT_MS = 86_400_000;
const MAX_SCOPES = 10_000;

/**
 * Obeys a backend's `Retry-After`. A scope names what one of its limits counts, such as `address`
 * or `user/anna`, so that one caller's limit never stops the others. It must hold no secret.
 */
export class HoldOff {
  private readonly ends = new LRUCache<string, number>({ max: MAX_SCOPES });

  /** Throws `throttled` while any of the scopes that a call would count against must wait. */
  check(...scopes: string[]): void {
    const waitMs = Math.max(...scopes.map((scope) => this.ends.get(scope) ?? 0)) - Date.now();
    if (waitMs > 0) throw throttled(waitMs);
  }

  /** Starts a wait, and gives the error to throw for the call that met the limit. */
  begin(scope: string, askedMs = DEFAULT_WAIT_MS): OcsError {
    const waitMs = Math.min(Math.max(askedMs, MIN_WAIT_MS), MAX_WAIT_MS);
    this.ends.set(scope, Math.max(this.ends.get(scope) ?? 0, Date.now() + waitMs));
    return throttled(waitMs);
  }
}

function throttled(retryAfterMs: number): OcsError {
  const seconds = Math.ceil(retryAfterMs / 1000);
  return new OcsError('throttled', `The backend's rate limit is reached. Wait ${seconds} s.`, {
    retryAfterMs,
  });
}
