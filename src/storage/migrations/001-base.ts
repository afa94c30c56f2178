import { randomUUID } from 'node:crypto';
import { sql } from 'kysely';
import { defaultsTo, type Migration, required } from './migration';

export const base: Migration = async (trx, { id, integer, text }) => {
  await trx.schema
    .createTable('store')
    .addColumn('id', text, (column) => column.primaryKey())
    .execute();
  await trx.insertInto('store').values({ id: randomUUID() }).execute();

  await trx.schema
    .createTable('files')
    .addColumn('hash', text, (column) => column.primaryKey())
    .addColumn('size', integer, required)
    .addColumn('md5', text, required)
    .addColumn('unused_since', integer)
    .execute();
  await trx.schema.createIndex('files_by_md5').on('files').column('md5').execute();

  await trx.schema
    .createTable('people')
    .addColumn('id', id)
    .addColumn('realm', text, required)
    .addColumn('user_id', text, required)
    .addColumn('user_key', text, required)
    .addColumn('balance', integer, defaultsTo(0))
    .addUniqueConstraint('people_by_name', ['realm', 'user_key'])
    .addCheckConstraint('people_not_overdrawn', sql`balance >= 0`)
    .execute();
};
