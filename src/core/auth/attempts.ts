import { LRUCache } from 'lru-cache';
import { type RedisLink, Script } from '../redis/link';

const MAX_ACCOUNTS = 50_000;

/** KEYS: the account. ARGV: an attempt, its life (0 ends it). Gives each attempt and its life. */
const NOTE_ATTEMPT = new Script(`
  redis.call('ZREMRANGEBYSCORE', KEYS[1], 0, now)
  if ARGV[2] == '0' then
    redis.call('ZREM', KEYS[1], ARGV[1])
    return {}
  end
  redis.call('ZADD', KEYS[1], now + ARGV[2], ARGV[1])
  if redis.call('PTTL', KEYS[1]) < tonumber(ARGV[2]) then redis.call('PEXPIRE', KEYS[1], ARGV[2]) end

  local attempts = redis.call('ZRANGE', KEYS[1], 0, -1, 'WITHSCORES')
  for i = 2, #attempts, 2 do attempts[i] = attempts[i] - now end
  return attempts
`);

/** Login attempts by id, each with the time at which it stops counting. */
export type AttemptList = Map<string, number>;

/**
 * A sliding record of login attempts, as backends keep theirs. It is kept both here and in Redis,
 * so that it is shared by replicas and outlasts the loss of either.
 */
export class Attempts {
  private readonly accounts = new LRUCache<string, AttemptList>({ max: MAX_ACCOUNTS });

  constructor(private readonly redis: RedisLink | undefined) {}

  /** Gives all attempts on the account, this one included. */
  async add(account: string, id: string, lifeMs: number): Promise<AttemptList> {
    const now = Date.now();
    const own = new Map([...(this.accounts.get(account) ?? [])].filter(([, ends]) => ends > now));
    this.accounts.set(account, own.set(id, now + lifeMs));

    const all = new Map(own);
    const shared = (await this.redis?.run(NOTE_ATTEMPT, [keyOf(account)], [id, lifeMs])) ?? [];
    for (let index = 0; index < shared.length; index += 2) {
      all.set(String(shared[index]), now + Number(shared[index + 1]));
    }
    return all;
  }

  async remove(account: string, id: string): Promise<void> {
    const own = this.accounts.peek(account);
    own?.delete(id);
    if (own?.size === 0) this.accounts.delete(account);
    await this.redis?.run(NOTE_ATTEMPT, [keyOf(account)], [id, 0]);
  }
}

function keyOf(account: string): string {
  return `attempts:${account}`;
}
