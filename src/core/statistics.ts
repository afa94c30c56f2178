import { EventEmitter } from 'node:events';
import type { FailureKind } from './errors';

const SAMPLE_EVERY_MS = 60_000;
const SAMPLES_KEPT = 120;
const LATENCIES_KEPT = 200;

/** `uncached` is a write, or a read that is never cached. */
export type Outcome = 'hit' | 'stale' | 'miss' | 'uncached' | FailureKind;

/** How often one operation of one provider ended in one way. Hits keep hold of theirs. */
export interface Tally {
  readonly provider: string;
  readonly operation: string;
  readonly outcome: Outcome;
  count: number;
}

export interface BackendHealth {
  inFlight: number;
  calls: number;
  failures: number;
  /** Of the latest calls, in milliseconds. */
  latencies: number[];
  lastSuccessAt?: number;
  lastFailure?: { at: number; message: string };
}

/** Cacheable reads in the minute up to `at`. */
export interface Sample {
  at: number;
  hits: number;
  misses: number;
}

export interface BackendCall {
  backend: string;
  durationMs: number;
  /** Set where the backend gave no verdict; a "not found" is a healthy answer. */
  failure?: string;
}

/** What this process has done since it started, as plain counts that cost a hit next to nothing. */
export class Statistics extends EventEmitter<{ backendCall: [BackendCall] }> {
  readonly startedAt = Date.now();
  private readonly talliesByKey = new Map<string, Tally>();
  private readonly backends = new Map<string, BackendHealth>();
  private readonly samples: Sample[] = [];
  private sampled = { hits: 0, misses: 0 };
  private readonly timer = setInterval(() => this.takeSample(), SAMPLE_EVERY_MS).unref();

  get tallies(): Tally[] {
    return [...this.talliesByKey.values()];
  }

  /** A sample a minute, oldest first. The last is of the minute under way. */
  get history(): Sample[] {
    return [...this.samples, this.currentSample()];
  }

  tally(provider: string, operation: string, outcome: Outcome): Tally {
    const key = `${provider} ${operation} ${outcome}`;
    const tally = this.talliesByKey.get(key) ?? { provider, operation, outcome, count: 0 };
    this.talliesByKey.set(key, tally);
    return tally;
  }

  healthOf(backend: string): BackendHealth {
    const health = this.backends.get(backend) ?? {
      inFlight: 0,
      calls: 0,
      failures: 0,
      latencies: [],
    };
    this.backends.set(backend, health);
    return health;
  }

  recordCall(call: BackendCall): void {
    const health = this.healthOf(call.backend);
    health.latencies[health.calls++ % LATENCIES_KEPT] = call.durationMs;
    if (call.failure === undefined) {
      health.lastSuccessAt = Date.now();
    } else {
      health.failures++;
      health.lastFailure = { at: Date.now(), message: call.failure };
    }
    this.emit('backendCall', call);
  }

  close(): void {
    clearInterval(this.timer);
  }

  private currentSample(): Sample {
    return {
      at: Date.now(),
      hits: this.total('hit') + this.total('stale') - this.sampled.hits,
      misses: this.total('miss') - this.sampled.misses,
    };
  }

  private takeSample(): void {
    const sample = this.currentSample();
    this.sampled = {
      hits: this.sampled.hits + sample.hits,
      misses: this.sampled.misses + sample.misses,
    };
    if (this.samples.push(sample) > SAMPLES_KEPT) this.samples.shift();
  }

  private total(outcome: Outcome): number {
    const tallies = this.tallies.filter((tally) => tally.outcome === outcome);
    return tallies.reduce((sum, { count }) => sum + count, 0);
  }
}
