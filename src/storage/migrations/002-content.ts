import type { CreateTableBuilder } from 'kysely';
import type { ColumnTypes } from '../engines/engine';
import type { Trx } from '../tables';
import { belongsTo, defaultsTo, keepsFile, type Migration, required } from './migration';

export const content: Migration = async (trx, types) => {
  await createItems(trx, types);
  await createSearchIndex(trx, types);
  await createReactions(trx, types);

  const orders = { new: 'created_at', alpha: 'sort_name', high: 'score', down: 'downloads' };
  for (const [name, column] of Object.entries(orders)) {
    await index(trx, 'content_items', name, [column, 'id']);
    await index(trx, 'content_items', `category_${name}`, ['category_id', column, 'id']);
  }
  await index(trx, 'content_items', 'owner', ['owner_id']);
  await index(trx, 'content_items', 'source', ['source']);
  await index(trx, 'content_items', 'path', ['source_path']);
  await index(trx, 'content_files', 'hash', ['hash']);
  await index(trx, 'content_terms', 'item', ['item_id']);
  await index(trx, 'content_suffixes', 'word', ['word']);
  await index(trx, 'content_votes', 'person', ['person_id']);
  await index(trx, 'content_fans', 'person', ['person_id']);
  await index(trx, 'content_fans', 'time', ['item_id', 'since', 'person_id']);
  await index(trx, 'content_purchases', 'person', ['person_id']);
};

function index(trx: Trx, table: string, name: string, columns: string[]): Promise<void> {
  return trx.schema.createIndex(`${table}_by_${name}`).on(table).columns(columns).execute();
}

async function createItems(trx: Trx, { integer, text }: ColumnTypes): Promise<void> {
  await trx.schema
    .createTable('content_counters')
    .addColumn('name', text, (column) => column.primaryKey())
    .addColumn('last_id', integer, required)
    .execute();

  await trx.schema
    .createTable('content_categories')
    .addColumn('id', text, (column) => column.primaryKey())
    .addColumn('name', text, required)
    .addColumn('parent_id', text)
    .addColumn('source', text)
    .addColumn('details', text, required)
    .execute();

  await trx.schema
    .createTable('content_items')
    .addColumn('id', integer, (column) => column.primaryKey())
    .addColumn('category_id', text, (column) =>
      required(column).references('content_categories.id'),
    )
    // No cascade: the counts and the search index must follow an item's removal.
    .addColumn('owner_id', integer, (column) => column.references('people.id'))
    .addColumn('created_at', integer, required)
    .addColumn('downloads', integer, defaultsTo(0))
    .addColumn('score', integer, required)
    .addColumn('sort_name', text, required)
    .addColumn('name', text, required)
    .addColumn('source', text)
    .addColumn('source_path', text)
    .addColumn('fingerprint', text)
    .addColumn('search_text', text, required)
    .addColumn('details', text, required)
    .execute();

  await trx.schema
    .createTable('content_files')
    .addColumn('item_id', integer, belongsTo('content_items.id'))
    .addColumn('hash', text, keepsFile)
    .addPrimaryKeyConstraint('content_files_key', ['item_id', 'hash'])
    .execute();
}

async function createSearchIndex(trx: Trx, { integer, text }: ColumnTypes): Promise<void> {
  await trx.schema
    .createTable('content_terms')
    .addColumn('term', text, required)
    .addColumn('item_id', integer, belongsTo('content_items.id'))
    .addPrimaryKeyConstraint('content_terms_key', ['term', 'item_id'])
    .execute();

  await trx.schema
    .createTable('content_suffixes')
    .addColumn('suffix', text, required)
    .addColumn('word', text, required)
    .addPrimaryKeyConstraint('content_suffixes_key', ['suffix', 'word'])
    .execute();

  await trx.schema
    .createTable('content_counts')
    .addColumn('facet', text, required)
    .addColumn('category_id', text, belongsTo('content_categories.id'))
    .addColumn('items', integer, required)
    .addPrimaryKeyConstraint('content_counts_key', ['facet', 'category_id'])
    .execute();
}

async function createReactions(trx: Trx, { integer }: ColumnTypes): Promise<void> {
  const reaction = (table: string): CreateTableBuilder<string, 'item_id' | 'person_id'> =>
    trx.schema
      .createTable(table)
      .addColumn('item_id', integer, belongsTo('content_items.id'))
      .addColumn('person_id', integer, belongsTo('people.id'));

  await reaction('content_votes')
    .addColumn('vote', integer, required)
    .addPrimaryKeyConstraint('content_votes_key', ['item_id', 'person_id'])
    .execute();

  await reaction('content_fans')
    .addColumn('since', integer, required)
    .addPrimaryKeyConstraint('content_fans_key', ['item_id', 'person_id'])
    .execute();

  await reaction('content_purchases')
    .addColumn('position', integer, required)
    .addColumn('price', integer, required)
    .addColumn('bought_at', integer, required)
    .addPrimaryKeyConstraint('content_purchases_key', ['item_id', 'person_id', 'position'])
    .execute();
}
