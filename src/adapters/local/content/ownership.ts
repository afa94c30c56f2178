import { sql } from 'kysely';
import type { User } from '../../../core/caller';
import { OcsError } from '../../../core/errors';
import type { Db, Trx } from '../../../storage';
import { findPerson } from '../../../storage/people';
import { quotaOf } from '../accounts/quota';
import { isAdministrator } from '../accounts/rights';
import type { Item } from './item';
import { findItem, removeItem, requireItem, rescore } from './items';

/** The item, if this user may change it: its author may, and an administrator. */
export async function requireOwnItem(db: Db, id: string, user: User): Promise<Item> {
  const item = await requireItem(db, id);
  if (item.ownerId === (await findPerson(db, user)) || (await isAdministrator(db, user))) {
    return item;
  }
  throw new OcsError('forbidden', 'Only its author or an administrator may change this content.');
}

/** The size of the files and previews of a person's items. */
export async function uploadedBytes(db: Db, personId: number): Promise<number> {
  const { bytes } = await db
    .selectFrom('content_items')
    .innerJoin('content_files', 'content_files.item_id', 'content_items.id')
    .innerJoin('files', 'files.hash', 'content_files.hash')
    .select(sql<number>`coalesce(sum(files.size), 0)`.as('bytes'))
    .where('owner_id', '=', personId)
    .executeTakeFirstOrThrow();
  return bytes;
}

/** Fails if the item's author has no room for `growth` more bytes. */
export async function checkQuota(db: Db, { ownerId }: Item, growth: number): Promise<void> {
  if (ownerId === null || growth <= 0) return;

  const quota = await quotaOf(db, ownerId);
  if (quota === undefined) return;

  const used = await uploadedBytes(db, ownerId);
  if (used + growth > quota) {
    const message = `The upload does not fit the quota of ${quota} bytes, of which ${used} are used.`;
    throw new OcsError('tooLarge', message);
  }
}

/** Removes a person's items and votes. The rest goes with their row in `people`. */
export async function forgetContentOf(trx: Trx, personId: number): Promise<void> {
  const owned = await trx
    .selectFrom('content_items')
    .select('id')
    .where('owner_id', '=', personId)
    .execute();
  for (const { id } of owned) await removeItem(trx, await requireItem(trx, String(id)));

  const votes = await trx
    .deleteFrom('content_votes')
    .where('person_id', '=', personId)
    .returning('item_id')
    .execute();
  for (const { item_id: id } of votes) {
    const item = await findItem(trx, id);
    if (item) await rescore(trx, item);
  }
}
