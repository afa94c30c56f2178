import { OperatorError } from '../core/errors';

export interface StorageSettings {
  dataDir: string;
  /** A PostgreSQL address. Without one, SQLite in `dataDir`. */
  database?: string;
}

/** The gateway's own database and files. */
export interface Storage {
  /** Made with the database, and so the same on all replicas and on no other store. */
  id: string;
  /** Fails while the database cannot be reached. */
  ping: () => Promise<void>;
  close: () => Promise<void>;
}

export function openStorage({ dataDir }: StorageSettings): Promise<Storage> {
  return Promise.reject(new OperatorError(`A store in ${dataDir} is not supported yet.`));
}
