import type { ImportReport } from '../adapters/local/import/report';
import { ImportTarget } from '../adapters/local/import/target';
import { OperatorError } from '../core/errors';
import type { Storage } from '../storage';
import { isTheStores } from './item-copy';
import { type Clock, fileIntervalMs, Pace, systemClock } from './pace';
import { Progress } from './progress';
import { MirrorRun } from './run';
import { Store } from './store';

export interface MirrorJob {
  /** The store's OCS base address, ending in a slash. */
  url: string;
  /** Ids. With none, the whole store is copied. */
  categories: string[];
  /** Removes the items of those categories that the store no longer has. */
  prune?: boolean;
  /** Origins that are not public, from which files may be fetched all the same. */
  fileOrigins?: string[];
  filesPerMinute?: number;
  progressTo: NodeJS.WritableStream;
  clock?: Clock;
}

/** Copies an OCS store into the embedded one. */
export async function mirror(storage: Storage, job: MirrorJob): Promise<ImportReport> {
  const { url, prune = false, fileOrigins = [], clock = systemClock } = job;
  const intervalMs = fileIntervalMs(url, job.filesPerMinute);
  const progress = new Progress(job.progressTo, clock, intervalMs);
  const pace = new Pace(clock, intervalMs, (ms) => progress.waiting(ms));
  const store = new Store(url, fileOrigins, pace);
  try {
    const run = new MirrorRun(store, new ImportTarget(storage, url), progress, prune);
    return await run.copy(job.categories);
  } catch (error) {
    if (!isTheStores(error)) throw error;
    throw new OperatorError(
      `Cannot list the store at ${url}: ${error.message} Check that it is up, and that this ` +
        'is its OCS base address, as https://api.kde-look.org/ocs/v1/ is for the KDE Store.',
    );
  } finally {
    progress.stop();
    await store.close();
  }
}
