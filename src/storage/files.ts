import { createHash, randomUUID } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { mkdir, open, readdir, rename, rm, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { type RawBuilder, sql, type SqlBool } from 'kysely';
import { explainFullDisk } from '../core/errors';
import type { Database } from './database';

export interface StoredFile {
  /** SHA-256, in hexadecimal. */
  hash: string;
  size: number;
  md5: string;
}

/** A file's path, its bytes, or a stream of them. */
export type Bytes = string | Uint8Array | AsyncIterable<Uint8Array>;

export const FILES_FOLDER = 'files';

const HOUR_MS = 3_600_000;
/** Time enough for a write, an interrupted import or a backup to come to a file that it needs. */
const GRACE_MS = 24 * HOUR_MS;
const SWEEP_BATCH = 200;

/** Files by content hash. One stays for as long as a foreign key to `files.hash` names it. */
export class FileStore {
  readonly #incoming: string;
  readonly #timer: NodeJS.Timeout;
  #sweeping: Promise<unknown> | undefined;

  constructor(
    private readonly folder: string,
    private readonly database: Database,
  ) {
    this.#incoming = join(folder, 'incoming');
    this.#timer = setInterval(() => {
      // What one sweep fails to drop, the next does.
      this.#sweeping = this.sweep().catch(() => undefined);
    }, HOUR_MS).unref();
  }

  pathOf(hash: string): string {
    return pathWithin(this.folder, hash);
  }

  /** Stores a copy durably. Call it before the transaction that refers to the file, not within. */
  put(bytes: Bytes): Promise<StoredFile> {
    // The row comes first, so that no sweep takes the file, and no crash leaves one without a row.
    return this.write(bytes, (file) =>
      this.database.transaction((trx) =>
        trx
          .insertInto('files')
          .values(file)
          .onConflict((conflict) => conflict.column('hash').doUpdateSet({ unused_since: null }))
          .execute(),
      ),
    );
  }

  /** Writes the bytes alone. They get their name once `accept` has not thrown. */
  async write(bytes: Bytes, accept?: (file: StoredFile) => unknown): Promise<StoredFile> {
    const temporary = join(this.#incoming, randomUUID());
    try {
      await mkdir(this.#incoming, { recursive: true });
      const file = await writeDurably(temporary, bytes);
      await accept?.(file);

      const path = this.pathOf(file.hash);
      const isNewFolder = await mkdir(dirname(path), { recursive: true });
      await rename(temporary, path);
      await syncFolder(dirname(path));
      if (isNewFolder) await syncFolder(this.folder);
      return file;
    } catch (error) {
      await rm(temporary, { force: true });
      throw explainFullDisk(error);
    }
  }

  /** The files that a row refers to. */
  async inUse(): Promise<StoredFile[]> {
    const files = this.database.db.selectFrom('files').select(['hash', 'size', 'md5']);
    return files.where(await this.testOfUse()).execute();
  }

  /** Drops the files that nothing has referred to for `graceMs`, and tells how many. */
  async sweep(graceMs = GRACE_MS): Promise<number> {
    const { transaction } = this.database;
    const isUsed = await this.testOfUse();
    const isUnused = sql<SqlBool>`not ${isUsed}`;

    await transaction(async (trx) => {
      const files = trx.updateTable('files');
      const marked = files.where('unused_since', 'is not', null);
      const unmarked = files.where('unused_since', 'is', null);
      await marked.where(isUsed).set({ unused_since: null }).execute();
      await unmarked.where(isUnused).set({ unused_since: Date.now() }).execute();
    });

    const cutoff = Date.now() - graceMs;
    await this.dropLeftovers(cutoff);
    for (let dropped = 0; ; dropped += SWEEP_BATCH) {
      const count = await transaction(async (trx) => {
        const due = trx
          .selectFrom('files')
          .select('hash')
          .where('unused_since', '<=', cutoff)
          .where(isUnused)
          .limit(SWEEP_BATCH);
        const rows = await trx
          .deleteFrom('files')
          .where('hash', 'in', due)
          .returning('hash')
          .execute();
        // Within the transaction, so that nobody stores the same bytes in between.
        for (const { hash } of rows) await rm(this.pathOf(hash), { force: true });
        return rows.length;
      });
      if (count < SWEEP_BATCH) return dropped + count;
    }
  }

  async close(): Promise<void> {
    clearInterval(this.#timer);
    await this.#sweeping;
  }

  private async testOfUse(): Promise<RawBuilder<SqlBool>> {
    const { db, engine } = this.database;
    const uses = (await engine.foreignKeys(db))
      .filter(({ target }) => target === 'files')
      .map(
        ({ table, column }) =>
          sql`exists (select 1 from ${sql.id(table)} where ${sql.id(table, column)} = files.hash)`,
      );
    return sql<SqlBool>`(${sql.join([sql`1 = 0`, ...uses], sql` or `)})`;
  }

  /** Removes what a process was writing when it was killed. */
  private async dropLeftovers(cutoff: number): Promise<void> {
    for (const name of await readdir(this.#incoming).catch(() => [])) {
      const path = join(this.#incoming, name);
      const status = await stat(path).catch(() => undefined);
      if (status && status.mtimeMs <= cutoff) await rm(path, { force: true });
    }
  }
}

export function pathWithin(folder: string, hash: string): string {
  if (!/^[\da-f]{64}$/.test(hash)) throw new Error('A file is named by its SHA-256.');
  return join(folder, hash.slice(0, 2), hash);
}

async function writeDurably(path: string, bytes: Bytes): Promise<StoredFile> {
  const [sha256, md5] = [createHash('sha256'), createHash('md5')];
  let size = 0;
  const target = await open(path, 'wx');
  try {
    for await (const chunk of chunksOf(bytes)) {
      sha256.update(chunk);
      md5.update(chunk);
      size += chunk.length;
      await target.appendFile(chunk);
    }
    await target.sync();
  } finally {
    await target.close();
  }
  return { hash: sha256.digest('hex'), size, md5: md5.digest('hex') };
}

function chunksOf(bytes: Bytes): AsyncIterable<Uint8Array> | Uint8Array[] {
  if (typeof bytes === 'string') return createReadStream(bytes);
  return ArrayBuffer.isView(bytes) ? [bytes] : bytes;
}

/** Makes a new name in the folder survive a power cut. Windows has no way to, and needs none. */
export async function syncFolder(path: string): Promise<void> {
  if (process.platform === 'win32') return;

  const folder = await open(path, 'r');
  try {
    await folder.sync();
  } finally {
    await folder.close();
  }
}
