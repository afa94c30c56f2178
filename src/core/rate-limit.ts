import { LRUCache } from 'lru-cache';
import { networkOf } from './address';
import { OcsError } from './errors';
import { type RedisLink, Script } from './redis/link';

const MAX_ADDRESSES = 100_000;
const SHARE_EVERY_MS = 250;
const ADDRESSES_A_CALL = 500;

/** KEYS: counters. ARGV: for each, what to add and the time left. Gives each total and time left. */
const ADD_COUNTS = new Script(`
  local reply = {}
  for i, key in ipairs(KEYS) do
    table.insert(reply, redis.call('INCRBY', key, ARGV[2 * i - 1]))
    if redis.call('PTTL', key) < 0 then redis.call('PEXPIRE', key, ARGV[2 * i]) end
    table.insert(reply, redis.call('PTTL', key))
  end
  return reply
`);

export interface RateLimitSettings {
  requests: number;
  perMs: number;
}

interface Counter {
  network: string;
  /** Requests on all replicas, as far as this one knows. */
  count: number;
  unshared: number;
  resetAt: number;
}

/** Requests by address. Counts are kept here and pooled through Redis in the background. */
export class RateLimit {
  private readonly counters = new LRUCache<string, Counter>({ max: MAX_ADDRESSES });
  private readonly changed = new Set<Counter>();
  private readonly timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly settings: RateLimitSettings,
    private readonly redis: RedisLink | undefined,
  ) {
    this.timer = redis && setInterval(() => this.share(), SHARE_EVERY_MS).unref();
  }

  /** Counts a request, unless it is one too many. */
  admits(address: string, now: number): boolean {
    const counter = this.counterFor(address, now);
    if (counter.count >= this.settings.requests) return false;
    counter.count++;
    if (this.redis && counter.unshared++ === 0) this.changed.add(counter);
    return true;
  }

  /** The same, throwing `throttled`. */
  admit(address: string): void {
    const now = Date.now();
    if (this.admits(address, now)) return;
    throw new OcsError('throttled', 'Too many requests from your address. Try again later.', {
      retryAfterMs: this.counterFor(address, now).resetAt - now,
    });
  }

  close(): void {
    clearInterval(this.timer);
  }

  private counterFor(address: string, now: number): Counter {
    const network = networkOf(address);
    let counter = this.counters.get(network);
    if (!counter || counter.resetAt <= now) {
      counter = { network, count: 0, unshared: 0, resetAt: now + this.settings.perMs };
      this.counters.set(network, counter);
    }
    return counter;
  }

  private share(): void {
    const now = Date.now();
    const counters = [...this.changed].filter(({ resetAt }) => resetAt > now);
    this.changed.clear();
    for (let start = 0; start < counters.length; start += ADDRESSES_A_CALL) {
      void this.shareBatch(counters.slice(start, start + ADDRESSES_A_CALL), now);
    }
  }

  private async shareBatch(counters: Counter[], now: number): Promise<void> {
    const keys = counters.map(({ network }) => `rate:${network}`);
    const args = counters.flatMap(({ unshared, resetAt }) => [unshared, resetAt - now]);
    for (const counter of counters) counter.unshared = 0;

    const totals = await this.redis?.run(ADD_COUNTS, keys, args);
    if (!totals) return;
    for (const [index, counter] of counters.entries()) {
      counter.count = Math.max(counter.count, Number(totals[2 * index]) + counter.unshared);
      counter.resetAt = now + Number(totals[2 * index + 1]);
    }
  }
}
