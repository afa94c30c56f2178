import { OperatorError } from '../core/errors';
import { VERSION } from '../core/version';
import type { Database } from './database';
import type { Engine } from './engines/engine';
import { MIGRATIONS } from './migrations';
import type { Db, Trx } from './tables';

/** Brings the tables up to date, all or nothing. Of processes that start together, one does it. */
export async function migrate({ db, engine, transaction }: Database): Promise<void> {
  const names = Object.keys(MIGRATIONS);
  if ((await appliedMigrations(db, engine)).length === names.length) return;

  await transaction(async (trx) => {
    await engine.allowLongWork(trx);
    await applyMigrations(trx, engine, names);
  });
}

/** Runs those of the named migrations that the database has not had. */
export async function applyMigrations(trx: Trx, engine: Engine, names: string[]): Promise<void> {
  const { types } = engine;
  await trx.schema
    .createTable('migrations')
    .ifNotExists()
    .addColumn('name', types.text, (column) => column.primaryKey())
    .addColumn('release', types.text, (column) => column.notNull())
    .execute();

  const applied = await appliedMigrations(trx, engine);
  for (const [name, migration] of Object.entries(MIGRATIONS)) {
    if (applied.includes(name) || !names.includes(name)) continue;
    await migration(trx, types);
    await trx.insertInto('migrations').values({ name, release: VERSION }).execute();
  }
}

async function appliedMigrations(db: Db, engine: Engine): Promise<string[]> {
  if (!(await engine.tableNames(db)).includes('migrations')) return [];

  const rows = await db.selectFrom('migrations').selectAll().execute();
  const unknown = rows.find(({ name }) => !Object.hasOwn(MIGRATIONS, name));
  if (unknown) {
    throw new OperatorError(
      `A newer release (${unknown.release}) has changed ${engine.description}, and this one ` +
        `(${VERSION}) cannot read it. Upgrade ocs-gateway, or restore a backup into a new store.`,
    );
  }
  return rows.map(({ name }) => name);
}
