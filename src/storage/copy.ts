import { type Kysely, sql } from 'kysely';
import type { Engine } from './engines/engine';
import type { Storage } from './index';
import type { Db } from './tables';

// Tables are found by asking the database, so that one which a later migration adds is copied too.

/** They tell which store this is, not what it holds. */
const OWN_TABLES = ['migrations', 'store'];
const PAGE_SIZE = 500;

type Row = Record<string, string | number | null>;
type AnyDb = Kysely<Record<string, Row>>;

interface Table {
  name: string;
  key: string[];
  /** Columns that name another row of this table. */
  selfReferences: string[];
}

/**
 * Makes `target` hold the rows that `source` holds at one moment, all or nothing. Others may use
 * both meanwhile. `allow` is asked before anything is changed, and may throw.
 */
export function copyRows(
  source: Storage,
  target: Storage,
  allow?: (trx: Db) => Promise<void>,
): Promise<void> {
  return source.snapshot((from) =>
    target.transaction(async (to) => {
      await target.engine.allowLongWork(to);
      await allow?.(to);

      const tables = await tablesOf(from, source.engine);
      // The rows of `files` stay, or no sweep would find the bytes that they stand for.
      for (const { name } of tables.filter(({ name }) => name !== 'files').reverse()) {
        await untyped(to).deleteFrom(name).execute();
      }
      for (const table of tables) await copyTable(untyped(from), untyped(to), table);
      for (const [table, lastId] of Object.entries(await source.engine.lastIds(from))) {
        await target.engine.skipIds(to, table, lastId);
      }
    }),
  );
}

/** Whether anything is stored that a copy would replace. */
export async function holdsData(db: Db, engine: Engine): Promise<boolean> {
  for (const { name } of await tablesOf(db, engine)) {
    const anyRow = untyped(db).selectFrom(name).selectAll().limit(1);
    if (name !== 'files' && (await anyRow.executeTakeFirst())) return true;
  }
  return false;
}

/** Each table comes after those that it refers to. */
async function tablesOf(db: Db, engine: Engine): Promise<Table[]> {
  const references = await engine.foreignKeys(db);
  const visited = new Set(OWN_TABLES);
  const tables: Table[] = [];

  async function visit(name: string): Promise<void> {
    if (visited.has(name)) return;
    visited.add(name);
    const own = references.filter(({ table }) => table === name);
    for (const { target } of own) await visit(target);
    const selfReferences = own.filter(({ target }) => target === name).map(({ column }) => column);
    tables.push({ name, key: await engine.primaryKey(db, name), selfReferences });
  }

  for (const name of await engine.tableNames(db)) await visit(name);
  return tables;
}

async function copyTable(from: AnyDb, to: AnyDb, table: Table): Promise<void> {
  const { name, selfReferences } = table;
  // A row may name a later one, so those references are set once all rows are there.
  const forward: { id: Row[string]; column: string; value: Row[string] }[] = [];

  for await (const rows of pagesOf(from, table)) {
    for (const column of selfReferences) {
      for (const row of rows) {
        const { id = null, [column]: value = null } = row;
        if (value === null || id === null || value <= id) continue;
        forward.push({ id, column, value });
        row[column] = null;
      }
    }
    const insert = to.insertInto(name).values(rows);
    await (name === 'files' ? insert.onConflict((row) => row.doNothing()) : insert).execute();
  }
  for (const { id, column, value } of forward) {
    await to.updateTable(name).set(column, value).where('id', '=', id).execute();
  }
}

async function* pagesOf(db: AnyDb, { name, key }: Table): AsyncGenerator<Row[]> {
  const columns = sql.join(key.map((column) => sql.id(column)));
  const first = db.selectFrom(name).selectAll().orderBy(columns).limit(PAGE_SIZE);
  for (let page = first; ;) {
    const rows = await page.execute();
    const last = rows.at(-1);
    if (!last) return;

    page = first.where(sql<boolean>`(${columns}) > (${sql.join(key.map((part) => last[part]))})`);
    yield rows;
  }
}

function untyped(db: Db): AnyDb {
  return db as unknown as AnyDb;
}
