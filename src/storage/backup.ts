import { createHash, randomUUID } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { mkdir, readdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { sql } from 'kysely';
import { z } from 'zod';
import { codeOf, messageOf, OperatorError } from '../core/errors';
import { VERSION } from '../core/version';
import { copyRows, holdsData } from './copy';
import { SQLITE_FILE } from './engines/sqlite';
import { FILES_FOLDER, pathWithin, type StoredFile, syncFolder } from './files';
import { openStorage, type Storage } from './index';
import type { Db } from './tables';

// A backup is a data folder with a SQLite store, whichever database it was taken from. So the
// migrations that open an older store open an older backup too.

/** Written last: without it, a folder is no whole backup. */
const MANIFEST_FILE = 'backup.json';
const SECRET_FILE = 'secret';

const manifestSchema = z.object({
  release: z.string(),
  created: z.string(),
  /** The SHA-256 of the database file. */
  database: z.string(),
  /** The files that the store itself had lost, or that were damaged there. */
  lost: z.array(z.string()),
});

type Manifest = z.output<typeof manifestSchema>;

export interface BackupSummary extends Pick<Manifest, 'created' | 'lost'> {
  files: number;
}

export interface RestoreSummary extends BackupSummary {
  hasNewSecret: boolean;
}

/** Copies the store as it is at one moment into a new or empty folder. */
export async function backUp(
  storage: Storage,
  dataDir: string,
  folder: string,
): Promise<BackupSummary> {
  await claimFolder(folder);
  try {
    const summary = await writeStore(storage, folder);
    await copySecret(dataDir, folder);

    const { created, lost } = summary;
    const database = await sha256Of(join(folder, SQLITE_FILE));
    const manifest: Manifest = { release: VERSION, created, database, lost };
    const text = `${JSON.stringify(manifest, undefined, 2)}\n`;
    await writeFile(join(folder, MANIFEST_FILE), text, { flush: true });
    await syncFolder(folder);
    return summary;
  } catch (error) {
    for (const name of await readdir(folder)) await rm(join(folder, name), { recursive: true });
    throw error;
  }
}

/** Makes the store hold what the backup does. Until that is done whole, it holds what it did. */
export async function restore(
  storage: Storage,
  dataDir: string,
  folder: string,
  { replace = false } = {},
): Promise<RestoreSummary> {
  const allow = async (db: Db): Promise<void> => {
    if (replace || !(await holdsData(db, storage.engine))) return;
    throw new OperatorError(
      `There is data in ${storage.engine.description}. Restore into a new store, or add ` +
        '--replace to give that data up.',
    );
  };
  const { created, database, lost } = await readManifest(folder);
  await allow(storage.db);

  const files = await withCopyOfDatabase(folder, database, dataDir, async (backup) => {
    const lacking = new Set(lost);
    const wanted = (await backup.files.inUse()).filter(({ hash }) => !lacking.has(hash));
    for (const file of wanted) {
      const path = pathWithin(join(folder, FILES_FOLDER), file.hash);
      if (!(await isIntact(storage.files.put(path), file))) throw damaged(path);
    }
    await copyRows(backup, storage, allow);
    return wanted.length;
  });
  return { created, files, lost, hasNewSecret: await copySecret(folder, dataDir) };
}

async function claimFolder(folder: string): Promise<void> {
  let names;
  try {
    await mkdir(folder, { recursive: true, mode: 0o700 });
    names = await readdir(folder);
  } catch (error) {
    throw new OperatorError(`Cannot make the folder ${folder}: ${messageOf(error)}`);
  }
  if (names.length > 0) throw new OperatorError(`${folder} is not empty. Name a new folder.`);
}

async function writeStore(storage: Storage, folder: string): Promise<BackupSummary> {
  const created = new Date().toISOString();
  const backup = await openStorage({ dataDir: folder });
  try {
    await copyRows(storage, backup);
    await sql`pragma wal_checkpoint(truncate)`.execute(backup.db);

    const files = await backup.files.inUse();
    const lost: string[] = [];
    for (const file of files) {
      const copy = backup.files.write(storage.files.pathOf(file.hash));
      if (!(await isIntact(copy, file))) lost.push(file.hash);
    }
    return { created, files: files.length - lost.length, lost };
  } finally {
    await backup.close();
  }
}

async function readManifest(folder: string): Promise<Manifest> {
  const path = join(folder, MANIFEST_FILE);
  const text = await readFile(path, 'utf8').catch((error: unknown) => {
    const isAbsent = codeOf(error) === 'ENOENT';
    const reason = isAbsent ? `it has no ${MANIFEST_FILE}` : messageOf(error);
    throw new OperatorError(`${folder} is not a whole backup: ${reason}.`);
  });
  try {
    return manifestSchema.parse(JSON.parse(text));
  } catch {
    throw damaged(path);
  }
}

/** Opening a database migrates it, and the backup must stay as it is. */
async function withCopyOfDatabase<T>(
  folder: string,
  checksum: string,
  dataDir: string,
  work: (backup: Storage) => Promise<T>,
): Promise<T> {
  const original = join(folder, SQLITE_FILE);
  if ((await sha256Of(original).catch(() => undefined)) !== checksum) throw damaged(original);

  const scratch = join(dataDir, `restoring-${randomUUID()}`);
  await mkdir(scratch, { mode: 0o700 });
  try {
    // Unlike a copy, this does not take over the mode of a backup that is read-only.
    await writeFile(join(scratch, SQLITE_FILE), createReadStream(original));
    const backup = await openStorage({ dataDir: scratch });
    return await work(backup).finally(backup.close);
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}

/** Stored passwords are sealed under the secret. Tells whether it replaced another. */
async function copySecret(fromFolder: string, toFolder: string): Promise<boolean> {
  const path = join(toFolder, SECRET_FILE);
  const [wanted, present] = await Promise.all(
    [join(fromFolder, SECRET_FILE), path].map(readIfThere),
  );
  if (wanted === undefined || wanted === present) return false;

  await writeFile(`${path}.new`, wanted, { mode: 0o600, flush: true });
  await rename(`${path}.new`, path);
  return present !== undefined;
}

function readIfThere(path: string): Promise<string | undefined> {
  return readFile(path, 'utf8').catch((error: unknown) => {
    if (codeOf(error) !== 'ENOENT') throw error;
    return undefined;
  });
}

async function isIntact(copy: Promise<StoredFile>, original: StoredFile): Promise<boolean> {
  try {
    return (await copy).hash === original.hash;
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return false;
    throw error;
  }
}

async function sha256Of(path: string): Promise<string> {
  const hash = createHash('sha256');
  await pipeline(createReadStream(path), hash);
  return hash.digest('hex');
}

function damaged(path: string): OperatorError {
  return new OperatorError(`${path} is missing or damaged, so nothing was restored.`);
}
