import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { crc32 } from 'node:zlib';
import { type FailureDetails, type FailureKind, isOutage, OcsError } from '../errors';
import type { RedisLink } from '../redis/link';
import { ownCopy } from './entry';
import { doubtKey, tagKey } from './redis-keys';
import { CLAIM, EXTEND_LOCK, FAIL, STORE } from './result-scripts';

/** How long others wait for a replica that died while fetching. A live one keeps extending it. */
const LOCK_MS = 1500;
const WAIT_STEP_MS = 15;
const CHECKSUM_BYTES = 4;

export interface SharedResult {
  json: Buffer;
  ageMs: number;
  isSuspect: boolean;
}

/** The duty to fetch a result for all replicas. One of its methods must be called. */
export interface Turn {
  store(json: Buffer, lifeMs: number): void;
  fail(error: unknown): void;
}

export interface Claim {
  key: string;
  tags: readonly string[];
  ttlMs: number;
  /** Called early with a result that is no longer fresh. Without it, none is transferred. */
  onOldResult?: (result: SharedResult) => void;
}

/** Backend results in Redis, each fetched by one replica at a time. */
export class SharedResults {
  constructor(private readonly redis: RedisLink) {}

  /**
   * Gives a fresh result, waiting for another replica's fetch if need be and throwing its failure,
   * or else the turn to fetch. Gives neither when Redis is of no help.
   */
  async claim({
    key,
    tags,
    ttlMs,
    onOldResult,
  }: Claim): Promise<{ fresh?: SharedResult; turn?: Turn }> {
    const keys = [
      ...['result', 'lock', 'failure'].map((kind) => `${kind}:${key}`),
      doubtKey(this.redis.serverId),
      ...tags.map(tagKey),
    ];
    let awaitedLock = '';
    let freshForMs = ttlMs;
    for (;;) {
      const wantsOld = onOldResult !== undefined && awaitedLock === '';
      const token = randomBytes(9).toString('base64url');
      const args = [token, freshForMs, LOCK_MS, awaitedLock, Number(wantsOld)];
      const reply = await this.redis.run(CLAIM, keys, args);
      if (!reply) return {};

      const [outcome, detail, now, ageMs, isSuspect, stored] = reply;
      const json = unpack(stored);
      const result = json && { json, ageMs: Number(ageMs), isSuspect: isSuspect === 1 };
      if (String(outcome) === 'fresh') {
        if (result) return { fresh: result };
        freshForMs = -1; // It is damaged, so ask for the turn to replace it.
        continue;
      }
      if (result) onOldResult?.(result);
      if (String(outcome) === 'fetch') {
        return { turn: this.turn(keys, String(detail), Number(now)) };
      }
      if (String(outcome) === 'failed') throw readFailure(String(detail));

      awaitedLock = String(detail);
      freshForMs = ttlMs;
      await sleep(WAIT_STEP_MS);
    }
  }

  private turn(keys: string[], lock: string, beganAt: number): Turn {
    const extend = (): void => void this.redis.run(EXTEND_LOCK, keys, [lock, LOCK_MS]);
    const timer = setInterval(extend, LOCK_MS / 4).unref();
    return {
      store: (json, lifeMs) => {
        clearInterval(timer);
        void this.redis.run(STORE, keys, [lock, beganAt, Math.max(lifeMs, 1), pack(json)]);
      },
      fail: (error) => {
        clearInterval(timer);
        void this.redis.run(FAIL, keys, [lock, writeFailure(error), Number(!isOutage(error))]);
      },
    };
  }
}

/** A checksum makes whatever else is found under the key a miss, without parsing it. */
function pack(json: Buffer): Buffer {
  const checksum = Buffer.alloc(CHECKSUM_BYTES);
  checksum.writeUInt32BE(crc32(json));
  return Buffer.concat([checksum, json]);
}

function unpack(stored: unknown): Buffer | undefined {
  if (!Buffer.isBuffer(stored) || stored.length <= CHECKSUM_BYTES) return undefined;
  const json = stored.subarray(CHECKSUM_BYTES);
  return crc32(json) === stored.readUInt32BE() ? ownCopy(json) : undefined;
}

function writeFailure(error: unknown): string {
  const { kind, message, subject, retryAfterMs } =
    error instanceof OcsError ? error : new OcsError('internal', 'Another replica failed.');
  return JSON.stringify({ kind, message, subject, retryAfterMs });
}

function readFailure(json: string): OcsError {
  const failure = JSON.parse(json) as FailureDetails & { kind: FailureKind; message: string };
  return new OcsError(failure.kind, failure.message, failure);
}
