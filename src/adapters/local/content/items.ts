import { sql, type Updateable } from 'kysely';
import { OcsError } from '../../../core/errors';
import type { Db, Tables, Trx } from '../../../storage';
import { batchesOf, rowId, sortKey } from '../../../storage/queries';
import { reindex } from './indexing';
import { filesOf, type Item, type ItemDetails } from './item';
import { searchTextOf } from './terms';

/** What OCS servers give an item that nobody has voted on. */
const NEUTRAL_SCORE = 50;

type Row = Tables['content_items'];
type DerivedColumns = Omit<Row, 'id' | 'score' | 'source' | 'source_path' | 'fingerprint'>;

export const ITEM_COLUMNS = [
  'content_items.id',
  'content_items.category_id',
  'content_items.owner_id',
  'content_items.downloads',
  'content_items.details',
] as const;

export function itemFrom(
  row: Pick<Row, 'id' | 'category_id' | 'owner_id' | 'downloads' | 'details'>,
): Item {
  return {
    id: row.id,
    categoryId: row.category_id,
    ownerId: row.owner_id,
    downloads: row.downloads,
    details: JSON.parse(row.details) as ItemDetails,
  };
}

export async function findItem(db: Db, id: number): Promise<Item | undefined> {
  const row = await db
    .selectFrom('content_items')
    .select(ITEM_COLUMNS)
    .where('id', '=', id)
    .executeTakeFirst();
  return row && itemFrom(row);
}

export async function requireItem(db: Db, id: string): Promise<Item> {
  const item = await findItem(db, rowId(id));
  if (!item) throw noSuchItem();
  return item;
}

export function noSuchItem(): OcsError {
  return new OcsError('notFound', 'There is no content with this id.');
}

export async function addItems(trx: Trx, items: Item[]): Promise<void> {
  for (const batch of batchesOf(items, 200)) {
    const rows = batch.map((item) => ({ id: item.id, score: ownScore(item), ...columnsOf(item) }));
    await trx.insertInto('content_items').values(rows).execute();
  }
  await keepFiles(trx, items);
  await reindex(
    trx,
    items.map((after) => ({ id: after.id, after })),
  );
}

/** `before` must have been read in the same transaction. */
export async function replaceItem(trx: Trx, before: Item, after: Item): Promise<void> {
  await updateRow(trx, after.id, columnsOf(after));
  await rescore(trx, after);
  await trx.deleteFrom('content_files').where('item_id', '=', after.id).execute();
  await keepFiles(trx, [after]);
  await reindex(trx, [{ id: after.id, before, after }]);
}

/** Votes, fans, purchases and comments go with it. */
export async function removeItem(trx: Trx, before: Item): Promise<void> {
  await reindex(trx, [{ id: before.id, before }]);
  await trx.deleteFrom('content_items').where('id', '=', before.id).execute();
}

/** Sets the score to the mean of the votes, with a half rounded up. */
export async function rescore(trx: Trx, item: Item): Promise<void> {
  const { total, votes } = await trx
    .selectFrom('content_votes')
    .select([sql<number>`sum(vote)`.as('total'), sql<number>`count(*)`.as('votes')])
    .where('item_id', '=', item.id)
    .executeTakeFirstOrThrow();
  await updateRow(trx, item.id, { score: votes > 0 ? Math.round(total / votes) : ownScore(item) });
}

export async function updateRow(trx: Trx, id: number, columns: Updateable<Row>): Promise<void> {
  await trx.updateTable('content_items').set(columns).where('id', '=', id).execute();
}

function ownScore({ details }: Item): number {
  return Math.round(details.score ?? NEUTRAL_SCORE);
}

function columnsOf({ categoryId, ownerId, downloads, details }: Item): DerivedColumns {
  return {
    category_id: categoryId,
    owner_id: ownerId,
    created_at: Date.parse(details.created) || 0,
    downloads,
    sort_name: sortKey(details.name),
    name: details.name,
    search_text: searchTextOf(details),
    details: JSON.stringify(details),
  };
}

async function keepFiles(trx: Trx, items: Item[]): Promise<void> {
  const rows = items.flatMap(({ id, details }) => {
    const hashes = new Set(filesOf(details).map(({ hash }) => hash));
    return Array.from(hashes, (hash) => ({ item_id: id, hash }));
  });
  for (const batch of batchesOf(rows, 500)) {
    await trx.insertInto('content_files').values(batch).execute();
  }
}
