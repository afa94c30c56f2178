import type { DatabaseConnection, Dialect, RawBuilder } from 'kysely';
import type { Db } from '../tables';

/** How long a write may wait for its turn. PostgreSQL can also end a running statement. */
export const TIMEOUT_MS = 15_000;

/** All that differs between SQLite and PostgreSQL. */
export interface Engine {
  name: 'sqlite' | 'postgres';
  /** Names the database for the operator, without its password. */
  description: string;
  dialect: Dialect;
  types: ColumnTypes;
  tableNames: (db: Db) => Promise<string[]>;
  /** The columns of a table's primary key, in its order. */
  primaryKey: (db: Db, table: string) => Promise<string[]>;
  foreignKeys: (db: Db) => Promise<ForeignKey[]>;
  /** Lifts the timeouts for the rest of a transaction that is long by nature. */
  allowLongWork: (trx: Db) => Promise<void>;
  /** The highest id that each table with an `id` column has ever handed out. */
  lastIds: (db: Db) => Promise<Record<string, number>>;
  /** Makes sure that the table hands out only higher ids from now on. */
  skipIds: (trx: Db, table: string, lastId: number) => Promise<void>;
}

/** Column types that behave alike in both. A flag is an integer, and a time is in milliseconds. */
export interface ColumnTypes {
  /** A primary key that counts up, and never gives a deleted row's number again. */
  id: RawBuilder<unknown>;
  integer: RawBuilder<unknown>;
  real: RawBuilder<unknown>;
  /** Compared and ordered by code point. */
  text: RawBuilder<unknown>;
}

export interface ForeignKey {
  table: string;
  column: string;
  target: string;
}

/** For a connection's `streamQuery`: large results are read in pages instead. */
export const noStreaming: DatabaseConnection['streamQuery'] = () => {
  throw new Error('Streaming queries are not supported.');
};

/**
 * Makes a parameter mean the same to both: neither keeps a NUL in text, and libsql ends the process
 * when it is given a boolean.
 */
export function plainValue(value: unknown): string | number | bigint | null {
  if (typeof value === 'string') return value.replaceAll('\0', '\uFFFD');
  if (typeof value === 'boolean') return Number(value);
  if (typeof value === 'number' || typeof value === 'bigint') return value;
  if (value === null || value === undefined) return null;
  throw new TypeError('A query parameter must be a text, a number or null.');
}
