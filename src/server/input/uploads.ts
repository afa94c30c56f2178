import { randomUUID } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { mkdir, readdir, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { explainFullDisk } from '../../core/errors';
import { Upload } from '../../core/files';

const ABANDONED_AFTER_MS = 24 * 3_600_000;

/** The files of one request, on disk until it is answered. */
export class Uploads {
  private readonly saved: { path: string; writing: Promise<unknown> }[] = [];
  private readonly folder: string;

  constructor(
    dataDir: string,
    readonly maxBytes: number,
  ) {
    this.folder = folderIn(dataDir);
  }

  async prepare(): Promise<void> {
    await mkdir(this.folder, { recursive: true }).catch(explainDiskFailure);
  }

  async save(bytes: Readable, name: string): Promise<Upload> {
    const path = join(this.folder, randomUUID());
    const file = createWriteStream(path, { flags: 'wx', mode: 0o600 });
    this.saved.push({ path, writing: new Promise<void>((closed) => file.once('close', closed)) });
    await pipeline(bytes, file).catch(explainDiskFailure);
    return new Upload(path, name, file.bytesWritten);
  }

  async discard(): Promise<void> {
    for (const { path, writing } of this.saved) {
      await writing;
      await rm(path, { force: true });
    }
  }
}

/** Removes what a killed process left. Other replicas' uploads may be in the same folder. */
export async function sweepUploads(dataDir: string): Promise<void> {
  const folder = folderIn(dataDir);
  for (const name of await readdir(folder).catch(() => [])) {
    const path = join(folder, name);
    const writtenAt = (await stat(path).catch(() => undefined))?.mtimeMs ?? Infinity;
    if (writtenAt < Date.now() - ABANDONED_AFTER_MS) await rm(path, { force: true });
  }
}

function folderIn(dataDir: string): string {
  return join(dataDir, 'uploads');
}

function explainDiskFailure(error: unknown): never {
  throw explainFullDisk(error);
}
