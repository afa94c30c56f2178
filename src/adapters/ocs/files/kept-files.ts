import { createHash, randomUUID } from 'node:crypto';
import type { ReadStream, Stats } from 'node:fs';
import { mkdir, open, readdir, rename, rm, stat, utimes, writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';

const PARTIAL = '.part';
const ABANDONED_AFTER_MS = 3_600_000;
/** Replicas share the folder, so this process's own count drifts. */
const RECOUNT_AFTER_MS = 60_000;
/** Clearing more than is needed keeps a full folder from being listed for each new file. */
const FILL_AFTER_CLEARING = 0.9;

type Bytes = string | AsyncIterable<Buffer>;

/** A folder of files within a size cap. Those that were used longest ago make room. */
export class KeptFiles {
  private bytes = 0;
  private countedAt = 0;
  private clearing = Promise.resolve();

  constructor(
    private readonly folder: string,
    readonly maxBytes: number,
  ) {}

  /** The path of what is kept under `key`, which counts as a use. */
  async find(key: string): Promise<string | undefined> {
    const path = this.pathOf(key);
    const stats = await statOf(path);
    if (!stats) return undefined;

    // A disk that has turned read-only can still serve.
    await utimes(path, new Date(), stats.mtime).catch(() => undefined);
    return path;
  }

  /** The file appears whole or not at all. */
  async put(key: string, bytes: Bytes): Promise<string> {
    const path = this.pathOf(key);
    await this.withPartial(bytes, async (partial, size) => {
      await rename(partial, path);
      this.bytes += size;
    });
    const clear = (): Promise<void> => this.makeRoom(basename(path));
    this.clearing = this.clearing.then(clear, clear);
    await this.clearing;
    return path;
  }

  /** Takes in all the bytes before it gives any back, and keeps no copy. */
  spool(bytes: Bytes): Promise<{ body: ReadStream; size: number }> {
    return this.withPartial(bytes, async (partial, size) => ({
      body: (await open(partial)).createReadStream(),
      size,
    }));
  }

  private async withPartial<T>(
    bytes: Bytes,
    use: (partial: string, size: number) => Promise<T>,
  ): Promise<T> {
    await mkdir(this.folder, { recursive: true });
    const partial = join(this.folder, randomUUID() + PARTIAL);
    try {
      await writeFile(partial, bytes, { flush: true });
      return await use(partial, (await stat(partial)).size);
    } finally {
      await rm(partial, { force: true });
    }
  }

  private pathOf(key: string): string {
    return join(this.folder, createHash('sha256').update(key).digest('hex'));
  }

  private async makeRoom(newest: string): Promise<void> {
    if (this.bytes <= this.maxBytes && Date.now() - this.countedAt < RECOUNT_AFTER_MS) return;

    const files = await this.count();
    if (this.bytes <= this.maxBytes) return;

    for (const { name, size } of files.sort((a, b) => a.usedAt - b.usedAt)) {
      if (this.bytes <= this.maxBytes * FILL_AFTER_CLEARING) return;
      if (name === newest) continue;
      await rm(join(this.folder, name), { force: true });
      this.bytes -= size;
    }
  }

  private async count(): Promise<{ name: string; size: number; usedAt: number }[]> {
    const files = [];
    const countedBefore = this.bytes;
    for (const name of await readdir(this.folder)) {
      const stats = await statOf(join(this.folder, name));
      if (!stats?.isFile()) continue;
      if (!name.endsWith(PARTIAL)) files.push({ name, size: stats.size, usedAt: stats.atimeMs });
      else if (Date.now() - stats.mtimeMs > ABANDONED_AFTER_MS) {
        await rm(join(this.folder, name), { force: true });
      }
    }
    const addedMeanwhile = this.bytes - countedBefore;
    this.bytes = files.reduce((sum, { size }) => sum + size, addedMeanwhile);
    this.countedAt = Date.now();
    return files;
  }
}

function statOf(path: string): Promise<Stats | undefined> {
  return stat(path).catch(() => undefined);
}
