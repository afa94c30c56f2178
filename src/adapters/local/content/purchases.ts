import type { User } from '../../../core/caller';
import { OcsError } from '../../../core/errors';
import type { Trx } from '../../../storage';
import { ensurePerson } from '../../../storage/people';
import { credit, debit, formatCents } from '../people/balance';
import { type Item, type ItemFile, priceInCents } from './item';

/** Moves the price from the buyer to the author, once: the file's later versions are free. */
export async function purchase(trx: Trx, item: Item, file: ItemFile, user: User): Promise<void> {
  const price = priceInCents(file);
  const buyerId = await ensurePerson(trx, user);
  if (price === 0 || buyerId === item.ownerId) return;

  const { position } = file;
  const isFirst = await trx
    .insertInto('content_purchases')
    .values({ item_id: item.id, person_id: buyerId, position, price, bought_at: Date.now() })
    .onConflict((conflict) => conflict.doNothing())
    .returning('position')
    .executeTakeFirst();
  if (!isFirst) return;

  if (!(await debit(trx, buyerId, price))) {
    const message = `The download costs ${formatCents(price)}, which is more than your balance.`;
    throw new OcsError('forbidden', message, { subject: 'payment' });
  }
  if (item.ownerId !== null) await credit(trx, item.ownerId, price);
}
