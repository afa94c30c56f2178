import { setTimeout as sleep } from 'node:timers/promises';
import { isLoopback } from '../core/address';
import { isFailure } from '../core/errors';

/** What the KDE Store's file host allows an address. */
const USUAL_FILES_PER_MINUTE = 10;
/** The host counts requests as they arrive, which may be closer together than they were sent. */
const MARGIN = 1.05;
/** Doubled four times, this outlasts OCS's window of 15 minutes. */
const FIRST_WAIT_MS = 60_000;
const MAX_WAITS = 5;
const LONGEST_WAIT_MS = 3_600_000;

export interface Clock {
  now: () => number;
  sleep: (ms: number) => Promise<unknown>;
}

export const systemClock: Clock = { now: () => performance.now(), sleep };

export function fileIntervalMs(storeUrl: string, filesPerMinute?: number): number {
  if (filesPerMinute === undefined && isLoopback(new URL(storeUrl).hostname)) return 0;
  return (MARGIN * 60_000) / (filesPerMinute ?? USUAL_FILES_PER_MINUTE);
}

/** Keeps a mirror within a store's limits. */
export class Pace {
  private nextFileAt = -Infinity;

  constructor(
    readonly clock: Clock,
    private readonly intervalMs: number,
    private readonly onWait: (ms: number) => void,
  ) {}

  async turnForFile(): Promise<void> {
    const waitMs = this.nextFileAt - this.clock.now();
    if (waitMs > 0) await this.clock.sleep(waitMs);
    this.nextFileAt = this.clock.now() + this.intervalMs;
  }

  /** Tries again after the wait that a throttling store asks for. */
  async patiently<T>(attempt: () => Promise<T>): Promise<T> {
    for (let waits = 0; ; waits++) {
      try {
        return await attempt();
      } catch (error) {
        if (!isFailure(error, 'throttled') || waits === MAX_WAITS) throw error;
        const waitMs = error.retryAfterMs ?? FIRST_WAIT_MS * 2 ** waits;
        if (waitMs > LONGEST_WAIT_MS) throw error;

        this.onWait(waitMs);
        await this.clock.sleep(waitMs * MARGIN);
      }
    }
  }
}
