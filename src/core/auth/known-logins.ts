import { LRUCache } from 'lru-cache';
import { type RedisLink, Script } from '../redis/link';

const MAX_LOGINS = 50_000;
const KNOWN_FOR_MS = 24 * 3_600_000;

const ADD = new Script(`return { redis.call('SET', KEYS[1], 1, 'PX', ARGV[1]) and 1 }`);
const REMOVE = new Script(`return { redis.call('DEL', KEYS[1]) }`);
const HAS = new Script(`return { redis.call('EXISTS', KEYS[1]) }`);

/** The keyed hashes of logins that were good when last tried, on any replica, within a day. */
export class KnownLogins {
  private readonly own = new LRUCache<string, true>({ max: MAX_LOGINS, ttl: KNOWN_FOR_MS });

  constructor(private readonly redis: RedisLink | undefined) {}

  async has(fingerprint: string): Promise<boolean> {
    if (this.own.has(fingerprint)) return true;
    const reply = await this.redis?.run(HAS, [keyOf(fingerprint)], []);
    return reply?.[0] === 1;
  }

  add(fingerprint: string): void {
    this.own.set(fingerprint, true);
    void this.redis?.run(ADD, [keyOf(fingerprint)], [KNOWN_FOR_MS]);
  }

  remove(fingerprint: string): void {
    this.own.delete(fingerprint);
    void this.redis?.run(REMOVE, [keyOf(fingerprint)], []);
  }
}

function keyOf(fingerprint: string): string {
  return `known:${fingerprint}`;
}
