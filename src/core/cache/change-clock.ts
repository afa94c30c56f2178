const MAX_TAGS = 100_000;

/** What a cached thing rests on: its tags, and the clock's time from before it was fetched. */
export interface Basis {
  readonly tags: readonly string[];
  readonly asOf: number;
  /** The last time at which no tag had changed, which spares most look-ups. */
  checkedAt?: number;
}

/** `suspect`: a change may have gone unheard, so use it only while the backend fails. */
export type Verdict = 'current' | 'suspect' | 'outdated';

/** This process's record of when each tag last changed, on a clock that ticks with each change. */
export class ChangeClock {
  private time = 0;
  private readonly changedAt = new Map<string, number>();
  /** Changes up to this time have been forgotten, so anything older counts as changed. */
  private horizon = 0;
  private doubtedAt = 0;

  get now(): number {
    return this.time;
  }

  record(tags: readonly string[]): void {
    this.time++;
    for (const tag of tags) {
      this.changedAt.delete(tag);
      this.changedAt.set(tag, this.time);
    }
    if (this.changedAt.size > MAX_TAGS) this.forgetOlderHalf();
  }

  doubtEverything(): void {
    this.doubtedAt = ++this.time;
  }

  judge(basis: Basis): Verdict {
    const checkedAt = basis.checkedAt ?? basis.asOf;
    if (checkedAt !== this.time) {
      const hasChanged = (tag: string): boolean => (this.changedAt.get(tag) ?? 0) > checkedAt;
      if (checkedAt < this.horizon || basis.tags.some(hasChanged)) return 'outdated';
      basis.checkedAt = this.time;
    }
    return basis.asOf < this.doubtedAt ? 'suspect' : 'current';
  }

  private forgetOlderHalf(): void {
    for (const [tag, time] of this.changedAt) {
      if (this.changedAt.size <= MAX_TAGS / 2) return;
      this.changedAt.delete(tag);
      this.horizon = time;
    }
  }
}
