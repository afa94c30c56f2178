import type { Logger } from 'pino';
import { isOutage, OcsError } from './errors';
import type { MountedBackend } from './provider';
import type { Statistics } from './statistics';

const WARN_EVERY_MS = 1000;

/** Every call to an adapter passes here, to be bounded and measured. */
export class BackendCalls {
  private readonly warnedAt = new Map<string, number>();

  constructor(
    private readonly statistics: Statistics,
    private readonly log: Logger,
  ) {}

  async run<T>(backend: MountedBackend, call: () => Promise<T>): Promise<T> {
    const health = this.statistics.healthOf(backend.name);
    if (health.inFlight >= backend.maxCalls) {
      const message = `The backend is busy with ${backend.maxCalls} calls. Try again shortly.`;
      throw new OcsError('unavailable', message, { retryAfterMs: 2000 });
    }

    const startedAt = performance.now();
    let failure: string | undefined;
    health.inFlight++;
    try {
      return await call();
    } catch (error) {
      if (isOutage(error)) failure = this.report(backend, error);
      throw error;
    } finally {
      health.inFlight--;
      const durationMs = performance.now() - startedAt;
      this.statistics.recordCall({ backend: backend.name, durationMs, failure });
    }
  }

  /** Logged here, since a failure that the cache covers up reaches no request's log line. */
  private report({ name }: MountedBackend, error: unknown): string {
    const message = error instanceof OcsError ? error.message : 'The adapter failed.';
    const now = Date.now();
    if (now - (this.warnedAt.get(name) ?? 0) >= WARN_EVERY_MS) {
      this.warnedAt.set(name, now);
      this.log.warn(
        { backend: name, err: error instanceof OcsError ? error.cause : error },
        message,
      );
    }
    return message;
  }
}
