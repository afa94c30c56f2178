import { randomUUID } from 'node:crypto';
import { type FSWatcher, watch } from 'node:fs';
import { mkdir, readdir, readFile, rename, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';

const POLL_MS = 400;
const DRAFT_SUFFIX = '.draft';

/**
 * How a command without Redis tells running servers of a change: it rewrites a small file, named
 * after the tag, in a folder that they watch. Polling covers file systems that report nothing.
 */
export class Notices {
  private readonly folder: string;
  private readonly seen = new Map<string, string>();
  private watcher: FSWatcher | undefined;
  private timer: NodeJS.Timeout | undefined;

  constructor(dataDir: string) {
    this.folder = join(dataDir, 'notices');
  }

  async post(tag: string): Promise<void> {
    const path = join(this.folder, Buffer.from(tag).toString('base64url'));
    const token = randomUUID();
    const draft = `${path}.${token}${DRAFT_SUFFIX}`;
    await mkdir(this.folder, { recursive: true });
    await writeFile(draft, token);
    await rename(draft, path);
  }

  /** Notices from the last `lookBackMs` count as new: Redis may hold results from before them. */
  async watch(onChange: (tags: string[]) => Promise<void>, lookBackMs: number): Promise<void> {
    await mkdir(this.folder, { recursive: true });
    await onChange(await this.collect(Date.now() - lookBackMs));

    const check = (): void => void this.collect(0).then(onChange);
    this.timer = setInterval(check, POLL_MS).unref();
    try {
      this.watcher = watch(this.folder, { persistent: false }, check).on('error', check);
    } catch {
      // The system has no watches left, and polling will do.
    }
  }

  close(): void {
    clearInterval(this.timer);
    this.watcher?.close();
  }

  private async collect(postedAfter: number): Promise<string[]> {
    const names = await readdir(this.folder).catch(() => []);
    const tags: string[] = [];
    for (const name of names.filter((candidate) => !candidate.endsWith(DRAFT_SUFFIX))) {
      const path = join(this.folder, name);
      const token = await readFile(path, 'utf8').catch(() => undefined);
      if (token === undefined || token === this.seen.get(name)) continue;

      this.seen.set(name, token);
      const postedAt = (await stat(path).catch(() => undefined))?.mtimeMs ?? Infinity;
      if (postedAt > postedAfter) tags.push(Buffer.from(name, 'base64url').toString());
    }
    return tags;
  }
}
