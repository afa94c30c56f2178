import { Presets, SingleBar } from 'cli-progress';
import type { Clock } from './pace';

const LOG_EVERY_MS = 60_000;

/** A bar with the time left. Where the output is no terminal, it is a line a minute. */
export class Progress {
  private readonly bar: SingleBar;
  private work = { total: 0, done: 0, startedAt: 0 };

  constructor(
    private readonly output: NodeJS.WritableStream,
    private readonly clock: Clock,
    private readonly fileIntervalMs: number,
  ) {
    this.bar = new SingleBar(
      {
        stream: output,
        format: '{bar} {value}/{total} items, {status}',
        barsize: 24,
        // Otherwise the terminal's wrapping is switched off, and stays so after Ctrl-C.
        linewrap: true,
        noTTYOutput: true,
        notTTYSchedule: LOG_EVERY_MS,
      },
      Presets.legacy,
    );
  }

  say(line: string): void {
    this.output.write(`${line}\n`);
  }

  /** Each number is one item's share of the work, which is its count of files. */
  start(shares: number[]): void {
    const total = shares.reduce((sum, share) => sum + share, 0);
    this.work = { total, done: 0, startedAt: this.clock.now() };
    if (total > 0) this.bar.start(shares.length, 0, { status: this.timeLeft() });
  }

  finishItem(share: number): void {
    this.work.done += share;
    this.bar.increment({ status: this.timeLeft() });
  }

  waiting(ms: number): void {
    const status = `waiting ${spoken(ms)} as the store asks`;
    if (this.bar.isActive) this.bar.update({ status });
    else this.say(`Listing, ${status}.`);
  }

  stop(): void {
    this.bar.stop();
  }

  private timeLeft(): string {
    const { total, done, startedAt } = this.work;
    if (done === total) return 'done';

    // Until the first files are in, the pace is all that is known.
    const msEach = (this.clock.now() - startedAt + this.fileIntervalMs) / Math.max(done, 1);
    return `${spoken(msEach * (total - done))} left`;
  }
}

function spoken(ms: number): string {
  const seconds = Math.max(Math.ceil(ms / 1000), 1);
  if (seconds < 120) return `${seconds} s`;

  const minutes = Math.round(seconds / 60);
  return minutes < 120 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}
