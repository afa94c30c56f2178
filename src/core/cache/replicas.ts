import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { z } from 'zod';
import type { Argument, RedisLink } from '../redis/link';
import type { ChangeClock } from './change-clock';
import { CHANGES_CHANNEL, CHANGES_KEY, doubtKey, REPLICAS_KEY, tagKey } from './redis-keys';
import { END_LEASE, PUBLISH_CHANGE, RENEW_LEASE, REPLICAS_BEHIND } from './replica-scripts';
import { EVERYTHING } from './tags';

/** The longest that a write waits for a replica that has died. */
const LEASE_MS = 240;
const RENEW_EVERY_MS = 80;
const MAX_UNSENT_TAGS = 10_000;
const LOG_KEYS = [REPLICAS_KEY, CHANGES_KEY];

const changeSchema = z.object({ from: z.string(), tags: z.array(z.string()), doubt: z.boolean() });
type Change = z.infer<typeof changeSchema>;

/**
 * Keeps replicas' memories in step through a log of changes in Redis. A replica trusts its memory
 * under a short lease, and each renewal brings it the changes since the last. So a writer need only
 * wait until every replica has applied its change, or for one lease.
 */
export class Replicas {
  private readonly id = randomUUID();
  private epoch = '';
  private applied = 0;
  private leaseEnds = 0;
  private renewal: Promise<void> | undefined;
  private isRenewalWanted = false;
  private timer: NodeJS.Timeout | undefined;
  /** Redis was out of reach, so changes may have gone unsent and unheard. */
  private wasCutOff = false;
  private readonly unsent = new Set<string>();

  constructor(
    private readonly redis: RedisLink,
    private readonly clock: ChangeClock,
    private readonly log: Logger,
  ) {}

  async start(): Promise<void> {
    this.redis.on('down', () => this.noteOutage());
    this.redis.subscribe(CHANGES_CHANNEL, () => this.renewSoon());
    await this.redis.connected();
    await this.renew();
    if (!this.redis.isUp) this.noteOutage();
    this.timer = setInterval(() => void this.renew(), RENEW_EVERY_MS).unref();
  }

  async stop(): Promise<void> {
    clearInterval(this.timer);
    this.timer = undefined;
    if (this.redis.isUp) await this.renewal;
    await this.redis.run(END_LEASE, [REPLICAS_KEY], [this.id]);
  }

  get isInTouch(): boolean {
    return this.redis.isUp;
  }

  /** Whether memory can be judged now: the lease holds, or there is no Redis to wait for. */
  get isCaughtUp(): boolean {
    return performance.now() < this.leaseEnds || !this.redis.isUp;
  }

  /** Applies every change that was acknowledged before this call. */
  async catchUp(): Promise<void> {
    // A renewal that is under way may have been sent before such a change. The next one cannot be.
    if (!this.isCaughtUp && this.renewal) await this.renewal;
    if (!this.isCaughtUp) await this.renew();
  }

  async invalidate(tags: readonly string[]): Promise<void> {
    const published = await this.publish({ from: this.id, tags: [...tags], doubt: false });
    // Only now: until Redis has dropped them, a read could bring old results back from there.
    this.clock.record(tags);
    if (published) await this.awaitOthers(published);
    else this.keepForLater(tags);
  }

  private noteOutage(): void {
    this.wasCutOff = true;
    this.log.warn(`Redis is out of reach (${this.redis.trouble}). Going on without it.`);
  }

  private keepForLater(tags: readonly string[]): void {
    for (const tag of tags) this.unsent.add(tag);
    if (this.unsent.size <= MAX_UNSENT_TAGS) return;
    this.unsent.clear();
    this.unsent.add(EVERYTHING);
  }

  private async publish(change: Change): Promise<Published | undefined> {
    const dropped = [
      ...change.tags.map(tagKey),
      ...(change.doubt ? [doubtKey(this.redis.serverId)] : []),
    ];
    const reply = await this.redis.insist(
      PUBLISH_CHANGE,
      [...LOG_KEYS, ...dropped],
      this.argumentsWith(JSON.stringify(change), this.redis.nameOf(CHANGES_CHANNEL)),
    );
    if (!reply) return undefined;
    const [count = 0, behind = 0, logAgeMs = 0] = reply.map(Number);
    return { count, behind, logAgeMs };
  }

  private async awaitOthers({ count, behind, logAgeMs }: Published): Promise<void> {
    const deadline = performance.now() + LEASE_MS;
    // Redis was just emptied, and has forgotten leases that are still running.
    if (logAgeMs < LEASE_MS) await sleep(LEASE_MS - Math.max(logAgeMs, 0));

    for (let pauseMs = 1; behind > 0 && performance.now() < deadline; pauseMs *= 2) {
      await sleep(Math.min(pauseMs, deadline - performance.now()));
      const reply = await this.redis.run(REPLICAS_BEHIND, [REPLICAS_KEY], [this.id, count]);
      behind = Number(reply?.[0] ?? behind);
    }
  }

  private renewSoon(): void {
    if (!this.timer) return;
    if (this.renewal) this.isRenewalWanted = true;
    else void this.renew();
  }

  private renew(): Promise<void> {
    this.renewal ??= this.renewLease().finally(() => {
      this.renewal = undefined;
      if (!this.isRenewalWanted) return;
      this.isRenewalWanted = false;
      this.renewSoon();
    });
    return this.renewal;
  }

  private async renewLease(): Promise<void> {
    const hasBacklog = this.wasCutOff || this.unsent.size > 0;
    if (hasBacklog && !(await this.sendBacklog())) return;

    const sentAt = performance.now();
    const args = this.argumentsWith(this.epoch, this.applied, LEASE_MS);
    const reply = await this.redis.insist(RENEW_LEASE, LOG_KEYS, args);
    // An outage that began meanwhile needs its own backlog sent first.
    if (!reply || this.unsent.size > 0 || (this.wasCutOff && !hasBacklog)) return;

    const [epoch, count, isWhole, ...changes] = reply;
    if (!isWhole || this.wasCutOff) this.clock.doubtEverything();
    for (const change of changes) this.apply(String(change));
    // A writer may be waiting to hear that these were applied.
    this.isRenewalWanted ||= Number(count) !== this.applied;
    this.epoch = String(epoch);
    this.applied = Number(count);
    this.leaseEnds = sentAt + LEASE_MS;

    if (this.wasCutOff) this.log.info('Redis is back.');
    this.wasCutOff = false;
    this.redis.markUp();
  }

  /** Also casts doubt on all shared results: another replica may have died with its backlog. */
  private async sendBacklog(): Promise<boolean> {
    const tags = [...this.unsent];
    this.unsent.clear();
    const published = await this.publish({ from: this.id, tags, doubt: true });
    if (!published) this.keepForLater(tags);
    return published !== undefined;
  }

  private apply(json: string): void {
    const change = readChange(json);
    if (change?.from === this.id) return;
    this.clock.record(change?.tags ?? [EVERYTHING]);
    if (change?.doubt) this.clock.doubtEverything();
  }

  private argumentsWith(...rest: Argument[]): Argument[] {
    return [this.id, randomUUID(), ...rest];
  }
}

interface Published {
  count: number;
  behind: number;
  logAgeMs: number;
}

function readChange(json: string): Change | undefined {
  try {
    return changeSchema.parse(JSON.parse(json));
  } catch {
    return undefined;
  }
}
