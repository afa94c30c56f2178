import { setTimeout as sleep } from 'node:timers/promises';
import {
  type CompiledQuery,
  type DatabaseConnection,
  type Driver,
  type QueryResult,
  sql,
  SqliteAdapter,
  SqliteIntrospector,
  SqliteQueryCompiler,
  type TransactionSettings,
} from 'kysely';
import Libsql from 'libsql';
import { LRUCache } from 'lru-cache';
import { codeOf, diskFull } from '../../core/errors';
import { databaseBusy, databaseDown } from '../failures';
import { type Engine, type ForeignKey, noStreaming, plainValue, TIMEOUT_MS } from './engine';

export const SQLITE_FILE = 'store.sqlite';

export function sqliteEngine(path: string): Engine {
  return {
    name: 'sqlite',
    description: `the database ${path}`,
    dialect: {
      createDriver: () => new SqliteDriver(path),
      createAdapter: () => new SqliteAdapter(),
      createQueryCompiler: () => new SqliteQueryCompiler(),
      createIntrospector: (db) => new SqliteIntrospector(db),
    },
    types: {
      id: sql`integer primary key autoincrement`,
      integer: sql`integer`,
      real: sql`real`,
      text: sql`text`,
    },
    async tableNames(db) {
      const { rows } = await sql<{ name: string }>`
        select name from sqlite_schema where type = 'table' and name not glob 'sqlite_*'
      `.execute(db);
      return rows.map(({ name }) => name);
    },
    async primaryKey(db, table) {
      const { rows } = await sql<{ name: string }>`
        select name from pragma_table_info(${table}) where pk > 0 order by pk
      `.execute(db);
      return rows.map(({ name }) => name);
    },
    async foreignKeys(db) {
      const { rows } = await sql<ForeignKey>`
        select source.name as "table", link."from" as "column", link."table" as target
        from sqlite_schema as source, pragma_foreign_key_list(source.name) as link
        where source.type = 'table'
      `.execute(db);
      return rows;
    },
    allowLongWork: () => Promise.resolve(),
    async lastIds(db) {
      const { rows } = await sql<{ name: string; seq: number }>`
        select name, seq from sqlite_sequence
      `.execute(db);
      return Object.fromEntries(rows.map(({ name, seq }) => [name, seq]));
    },
    async skipIds(trx, table, lastId) {
      await sql`
        insert into sqlite_sequence (name, seq)
        select ${table}, 0 where not exists (select 1 from sqlite_sequence where name = ${table})
      `.execute(trx);
      await sql`
        update sqlite_sequence set seq = max(seq, ${lastId}) where name = ${table}
      `.execute(trx);
    },
  };
}

/**
 * Unlike Kysely's own driver, this one gives a transaction a handle of its own, so that reads go on
 * meanwhile, and waits for a busy database without blocking the event loop.
 */
class SqliteDriver implements Driver {
  readonly #idle: Handle[] = [];
  #shared: Handle | undefined;

  constructor(private readonly path: string) {}

  async init(): Promise<void> {
    this.#shared = await Handle.open(this.path);
  }

  acquireConnection(): Promise<DatabaseConnection> {
    if (!this.#shared) return Promise.reject(databaseDown(new Error('It is closed.')));
    return Promise.resolve(new Connection(this.#shared));
  }

  async beginTransaction(connection: Connection, settings: TransactionSettings): Promise<void> {
    connection.own = this.#idle.pop() ?? (await Handle.open(this.path));
    await connection.own.run(settings.accessMode === 'read only' ? 'begin' : 'begin immediate');
  }

  async commitTransaction({ own }: Connection): Promise<void> {
    await own?.run('commit');
  }

  async rollbackTransaction({ own }: Connection): Promise<void> {
    // After a full disk SQLite has rolled back by itself.
    if (own?.inTransaction) await own.run('rollback');
  }

  releaseConnection({ own }: Connection): Promise<void> {
    if (own && this.#shared && !own.inTransaction) this.#idle.push(own);
    else own?.close();
    return Promise.resolve();
  }

  destroy(): Promise<void> {
    for (const handle of [...this.#idle.splice(0), this.#shared]) handle?.close();
    this.#shared = undefined;
    return Promise.resolve();
  }
}

class Connection implements DatabaseConnection {
  own: Handle | undefined;
  readonly streamQuery = noStreaming;

  constructor(private readonly shared: Handle) {}

  executeQuery<Row>(query: CompiledQuery): Promise<QueryResult<Row>> {
    if (this.own && !this.own.inTransaction) {
      return Promise.reject(new Error('The transaction was ended by an earlier failure.'));
    }
    return (this.own ?? this.shared).run(query.sql, query.parameters);
  }
}

const SETTINGS = [
  'pragma journal_mode = wal',
  'pragma synchronous = full',
  'pragma foreign_keys = on',
  'pragma cache_size = -16000',
  'pragma journal_size_limit = 67108864',
];

class Handle {
  readonly #statements = new LRUCache<string, Libsql.Statement>({ max: 300 });

  private constructor(private readonly database: Libsql.Database) {}

  static async open(path: string): Promise<Handle> {
    const handle = new Handle(new Libsql(path));
    for (const setting of SETTINGS) await handle.run(setting);
    return handle;
  }

  get inTransaction(): boolean {
    return this.database.open && this.database.inTransaction;
  }

  async run<Row>(text: string, parameters: readonly unknown[] = []): Promise<QueryResult<Row>> {
    const values = parameters.map(plainValue).map(keepWhole);
    const deadline = Date.now() + TIMEOUT_MS;
    for (;;) {
      try {
        return this.attempt(text, values);
      } catch (error) {
        if (!codeOf(error)?.startsWith('SQLITE_BUSY')) throw explained(error);
        if (Date.now() > deadline) throw databaseBusy(error);
        await sleep(1 + Math.random() * 8);
      }
    }
  }

  close(): void {
    this.#statements.clear();
    this.database.close();
  }

  private attempt<Row>(text: string, values: unknown[]): QueryResult<Row> {
    if (!this.database.open) throw databaseDown(new Error('It is closed.'));

    const statement = this.#statements.get(text) ?? this.database.prepare(text);
    this.#statements.set(text, statement);
    try {
      if (statement.reader) return { rows: statement.all(values) as Row[] };
      return { rows: [], numAffectedRows: BigInt(statement.run(values).changes) };
    } catch (error) {
      // libsql leaves a statement that met a busy database running, which would block commits.
      resetQuietly(statement, values);
      throw error;
    }
  }
}

/** libsql binds every number as a float, so that `7 / 2` and comparisons with text would differ. */
function keepWhole(value: unknown): unknown {
  return Number.isSafeInteger(value) ? BigInt(value as number) : value;
}

/** Asking for rows resets the statement, and it takes no step until one of them is read. */
function resetQuietly(statement: Libsql.Statement, values: unknown[]): void {
  try {
    statement.iterate(values);
  } catch {
    // The first failure is the one to report.
  }
}

function explained(error: unknown): unknown {
  const code = codeOf(error) ?? '';
  if (code === 'SQLITE_FULL') return diskFull(error);
  return /^SQLITE_(IOERR|CANTOPEN|READONLY)/.test(code) ? databaseDown(error) : error;
}
