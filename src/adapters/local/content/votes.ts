import type { ContentService } from '../../../core/services/content/port';
import { contentListings } from '../../../core/services/content/topics';
import type { Storage } from '../../../storage';
import { ensurePerson } from '../../../storage/people';
import type { AdapterContext } from '../../adapter';
import { requireItem, rescore } from './items';

export function contentVotes(
  { transaction }: Storage,
  context: AdapterContext,
): Pick<ContentService, 'vote'> {
  return {
    /** A person's later vote replaces their earlier one. */
    async vote({ id, vote }, { user }) {
      await transaction(async (trx) => {
        const item = await requireItem(trx, id);
        await trx
          .insertInto('content_votes')
          .values({ item_id: item.id, person_id: await ensurePerson(trx, user), vote })
          .onConflict((conflict) =>
            conflict.columns(['item_id', 'person_id']).doUpdateSet({ vote }),
          )
          .execute();
        await rescore(trx, item);
      });
      await context.changed([contentListings]);
    },
  };
}
