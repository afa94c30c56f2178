import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { messageOf, OperatorError } from '../core/errors';
import { Database } from './database';
import type { Engine } from './engines/engine';
import { SQLITE_FILE, sqliteEngine } from './engines/sqlite';
import { FILES_FOLDER, FileStore } from './files';
import { migrate } from './migrate';
import type { Db, Trx } from './tables';

export type { StoredFile } from './files';
export type { Db, Tables, Trx } from './tables';

export interface StorageSettings {
  dataDir: string;
  /** A PostgreSQL address. Without one, SQLite in `dataDir`. */
  database?: string;
}

/**
 * The gateway's own database and files. A lost connection, a timeout and a full disk are thrown as
 * `OcsError` of the kind `unavailable`.
 */
export interface Storage {
  /** Made with the database, and so the same on all replicas and on no other store. */
  id: string;
  engine: Engine;
  /** For reading, and for a write that is one statement. */
  db: Db;
  /**
   * Transactions run one at a time over all processes, so a check and the write after it need no
   * other lock. Keep slow work outside, and within it write through `trx` alone.
   */
  transaction: <T>(work: (trx: Trx) => Promise<T>) => Promise<T>;
  /** Reads the database as it is at one moment, while others go on writing. */
  snapshot: <T>(work: (db: Db) => Promise<T>) => Promise<T>;
  files: FileStore;
  /** Fails while the database cannot be reached. */
  ping: () => Promise<void>;
  close: () => Promise<void>;
}

export async function openStorage({ dataDir, database: url }: StorageSettings): Promise<Storage> {
  const database = new Database(await engineFor(dataDir, url));
  const { db, engine, transaction, snapshot } = database;
  try {
    await migrate(database);
    const { id } = await db.selectFrom('store').select('id').executeTakeFirstOrThrow();
    const files = new FileStore(join(dataDir, FILES_FOLDER), database);
    return {
      id,
      engine,
      db,
      transaction,
      snapshot,
      files,
      ping: async () => {
        await db.selectFrom('store').select('id').execute();
      },
      close: async () => {
        await files.close();
        await db.destroy();
      },
    };
  } catch (error) {
    await db.destroy();
    if (error instanceof OperatorError) throw error;
    const reason = messageOf((error as Error).cause ?? error);
    throw new OperatorError(`Cannot open ${engine.description}: ${reason}`, { cause: error });
  }
}

async function engineFor(dataDir: string, url: string | undefined): Promise<Engine> {
  await mkdir(dataDir, { recursive: true, mode: 0o700 }).catch((error: unknown) => {
    throw new OperatorError(`Cannot make the data folder ${dataDir}: ${messageOf(error)}`);
  });
  if (url === undefined) return sqliteEngine(join(dataDir, SQLITE_FILE));
  const { postgresEngine } = await import('./engines/postgres.ts');
  return postgresEngine(url);
}
