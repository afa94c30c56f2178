import type { Migration } from './migration';

export const content: Migration = async (trx, { id }) => {
  await trx.schema.createTable('content_items').addColumn('id', id).execute();
};
