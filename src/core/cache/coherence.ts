import type { Logger } from 'pino';
import type { RedisLink } from '../redis/link';
import { type Basis, ChangeClock, type Verdict } from './change-clock';
import { Replicas } from './replicas';

/** Knows whether something in this process's memory still holds, with Redis or without. */
export class Coherence {
  private readonly clock = new ChangeClock();
  private readonly replicas: Replicas | undefined;

  constructor(redis: RedisLink | undefined, log: Logger) {
    this.replicas = redis && new Replicas(redis, this.clock, log);
  }

  async start(): Promise<void> {
    await this.replicas?.start();
  }

  async stop(): Promise<void> {
    await this.replicas?.stop();
  }

  /** Take this before fetching something, as its `Basis.asOf`. */
  get now(): number {
    return this.clock.now;
  }

  /** False while other replicas' writes go unheard. Callers' own data is then not cached. */
  get isInTouch(): boolean {
    return this.replicas?.isInTouch ?? true;
  }

  /** Whether `judge` can be asked without `catchUp` first. */
  get isCaughtUp(): boolean {
    return this.replicas?.isCaughtUp ?? true;
  }

  async catchUp(): Promise<void> {
    await this.replicas?.catchUp();
  }

  judge(basis: Basis): Verdict {
    return this.clock.judge(basis);
  }

  /** Returns once no replica in touch would serve anything that carries one of the tags. */
  async invalidate(tags: readonly string[]): Promise<void> {
    if (tags.length === 0) return;
    if (this.replicas) await this.replicas.invalidate(tags);
    else this.clock.record(tags);
  }
}
