import { LRUCache } from 'lru-cache';
import { isOutage } from '../errors';
import { giveWay } from '../give-way';
import type { RedisLink } from '../redis/link';
import type { Basis } from './change-clock';
import type { Coherence } from './coherence';
import { Entry, type Policy, type Reply, serialise } from './entry';
import { type SharedResult, SharedResults, type Turn } from './shared-results';

/** Callers' own data can change behind the gateway's back, so it is kept no longer than this. */
export const PERSONAL_TTL_MS = 30_000;

/** The share of `cache.memory` left to the hit path's index of requests. */
export const INDEX_SHARE = 0.125;

/** The share left to evicted results, which stay in memory until they are collected. */
const GARBAGE_SHARE = 0.125;

export interface CacheSettings {
  ttlMs: number;
  staleIfErrorMs: number;
  memoryBytes: number;
}

export interface Wanted {
  key: string;
  tags: readonly string[];
  policy: Policy;
}

export interface Answer {
  /** `miss`: the backend was called for it. `stale`: it is past its `ttl`. */
  source: 'hit' | 'stale' | 'miss';
  entry?: Entry;
  value: () => unknown;
}

type Load = () => Promise<unknown>;

interface Flight extends Basis {
  answer: Promise<Answer>;
}

/** Backend results: from memory, else from Redis, else fetched once for everyone who waits. */
export class Cache {
  private readonly memory: LRUCache<string, Entry>;
  private readonly flights = new Map<string, Flight>();
  private readonly shared: SharedResults | undefined;

  constructor(
    readonly settings: CacheSettings,
    readonly coherence: Coherence,
    redis?: RedisLink,
  ) {
    this.shared = redis && new SharedResults(redis);
    this.memory = new LRUCache({
      maxSize: Math.ceil(settings.memoryBytes * (1 - INDEX_SHARE - GARBAGE_SHARE)),
      sizeCalculation: (entry) => entry.size,
    });
  }

  get usage(): { entries: number; bytes: number } {
    return { entries: this.memory.size, bytes: this.memory.calculatedSize };
  }

  /** The policy for data that is never served stale, unless it is public and `mayBeStale`. */
  policyFor(data: { personal: boolean; mayBeStale: boolean; ttlMs?: number }): Policy {
    const { personal, mayBeStale, ttlMs = this.settings.ttlMs } = data;
    if (personal) return { personal, ttlMs: Math.min(ttlMs, PERSONAL_TTL_MS), staleMs: 0 };
    return { personal, ttlMs, staleMs: mayBeStale ? this.settings.staleIfErrorMs : 0 };
  }

  async read(wanted: Wanted, load: Load): Promise<Answer> {
    await this.coherence.catchUp();
    if (wanted.policy.personal && !this.coherence.isInTouch) {
      const value = await load();
      return { source: 'miss', value: () => value };
    }

    const now = Date.now();
    const held = this.held(wanted.key, now);
    if (held && this.isReady(held, now)) return answerFrom(held, now);

    const answer = this.flightFor(wanted, load);
    if (!held || !this.mayServeWhileRefreshing(held, now)) return answer;
    answer.catch(() => undefined);
    return answerFrom(held, now);
  }

  /** For the hit path: the entry, if it can be served with nothing to wait for or to start. */
  peek(key: string, now: number): Entry | undefined {
    const entry = this.coherence.isCaughtUp ? this.memory.get(key) : undefined;
    return entry && this.isReady(entry, now) ? entry : undefined;
  }

  keepReply(entry: Entry, variant: string, reply: Reply): void {
    entry.addReply(variant, reply);
    // Stored anew, since that is when its size is taken.
    if (this.memory.peek(entry.key) !== entry) return;
    this.memory.delete(entry.key);
    this.memory.set(entry.key, entry);
  }

  private held(key: string, now: number): Entry | undefined {
    const entry = this.memory.get(key);
    if (!entry || (now < entry.keepUntil && this.coherence.judge(entry) !== 'outdated')) {
      return entry;
    }
    this.memory.delete(key);
    return undefined;
  }

  private isReady(entry: Entry, now: number): boolean {
    if (entry.policy.personal && !this.coherence.isInTouch) return false;
    const verdict = this.coherence.judge(entry);
    return (
      (verdict === 'current' && now < entry.freshUntil) ||
      (verdict !== 'outdated' && now < entry.retryAt)
    );
  }

  private mayServeWhileRefreshing(entry: Entry, now: number): boolean {
    return now < entry.refreshUntil && this.coherence.judge(entry) === 'current';
  }

  /** Joins an equal fetch, unless a write has come between its start and now. */
  private flightFor(wanted: Wanted, load: Load): Promise<Answer> {
    const underWay = this.flights.get(wanted.key);
    if (underWay && this.coherence.judge(underWay) === 'current') return underWay.answer;

    const basis = { tags: wanted.tags, asOf: this.coherence.now };
    const answer = new Promise<Answer>((resolve, reject) => {
      void this.refresh(wanted, basis, load, resolve)
        .catch((error: unknown) => this.fallBack(wanted, error))
        .finally(() => {
          if (this.flights.get(wanted.key)?.answer === answer) this.flights.delete(wanted.key);
        })
        .then(resolve, reject);
    });
    this.flights.set(wanted.key, { ...basis, answer });
    return answer;
  }

  private async refresh(
    wanted: Wanted,
    basis: Basis,
    load: Load,
    answerEarly: (answer: Answer) => void,
  ): Promise<Answer> {
    const { key, tags, policy } = wanted;
    const onOldResult = (result: SharedResult): void => {
      const entry = this.adopt(wanted, basis, result);
      const now = Date.now();
      if (this.mayServeWhileRefreshing(entry, now)) answerEarly(answerFrom(entry, now));
    };
    const wantsOldResult = policy.staleMs > 0 && !this.memory.has(key);
    const claim = { key, tags, ttlMs: policy.ttlMs, ...(wantsOldResult && { onOldResult }) };
    const { fresh, turn } = (policy.personal ? undefined : await this.shared?.claim(claim)) ?? {};

    if (fresh) return answerFrom(this.adopt(wanted, basis, fresh), Date.now());
    return this.fetch(wanted, basis, load, turn);
  }

  private async fetch(wanted: Wanted, basis: Basis, load: Load, turn?: Turn): Promise<Answer> {
    const { key, policy } = wanted;
    try {
      const value = await load();
      await giveWay();
      const entry = this.keep(new Entry(key, serialise(value), Date.now(), basis, policy));
      turn?.store(entry.json, entry.keepUntil - entry.fetchedAt);
      return { source: 'miss', entry, value: () => value };
    } catch (error) {
      turn?.fail(error);
      throw error;
    }
  }

  private adopt({ key, policy }: Wanted, basis: Basis, result: SharedResult): Entry {
    const entry = new Entry(key, result.json, Date.now() - result.ageMs, basis, policy);
    if (result.isSuspect) entry.demote();
    return this.keep(entry);
  }

  /** An older fetch never replaces a newer one. */
  private keep(entry: Entry): Entry {
    const isNewest = entry.asOf >= (this.memory.peek(entry.key)?.asOf ?? 0);
    if (isNewest && this.coherence.judge(entry) !== 'outdated') this.memory.set(entry.key, entry);
    return entry;
  }

  private async fallBack({ key, policy }: Wanted, error: unknown): Promise<Answer> {
    if (!isOutage(error)) this.memory.delete(key);

    await this.coherence.catchUp();
    const now = Date.now();
    const lastGood = policy.staleMs > 0 ? this.held(key, now) : undefined;
    if (!lastGood) throw error;
    lastGood.noteFailedRefresh(now);
    return answerFrom(lastGood, now);
  }
}

function answerFrom(entry: Entry, now: number): Answer {
  return { source: now < entry.freshUntil ? 'hit' : 'stale', entry, value: () => entry.value() };
}
