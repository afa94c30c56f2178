import { ActivityType } from '../../../core/services/activity/port';
import type { FanService } from '../../../core/services/fan/port';
import type { Storage } from '../../../storage';
import { ensurePerson, findPerson } from '../../../storage/people';
import { recordActivity } from '../activity/record';
import { pageOf, timestamp } from '../rows';
import { requireItem } from './items';

export function fanService({ db, transaction }: Storage): FanService {
  return {
    async list({ id, ...paging }) {
      const item = await requireItem(db, id);
      const fans = db
        .selectFrom('content_fans')
        .innerJoin('people', 'people.id', 'content_fans.person_id')
        .select(['user_id', 'since'])
        .where('item_id', '=', item.id)
        .orderBy('since', 'desc')
        .orderBy('person_id', 'desc');
      return pageOf(fans, paging, (fan) => ({
        personId: fan.user_id,
        since: timestamp(fan.since),
      }));
    },

    async isFan({ id }, { user }) {
      const item = await requireItem(db, id);
      const fan = await db
        .selectFrom('content_fans')
        .select('since')
        .where('item_id', '=', item.id)
        .where('person_id', '=', (await findPerson(db, user)) ?? -1)
        .executeTakeFirst();
      return fan !== undefined;
    },

    add: ({ id }, { user }) =>
      transaction(async (trx) => {
        const { id: contentId, details } = await requireItem(trx, id);
        const personId = await ensurePerson(trx, user);
        const added = await trx
          .insertInto('content_fans')
          .values({ item_id: contentId, person_id: personId, since: Date.now() })
          .onConflict((conflict) => conflict.doNothing())
          .returning('since')
          .executeTakeFirst();
        if (!added) return;

        const type = ActivityType.becameFan;
        await recordActivity(trx, { personId, type, about: details.name, contentId });
      }),

    remove: ({ id }, { user }) =>
      transaction(async (trx) => {
        const { id: contentId, details } = await requireItem(trx, id);
        const personId = await ensurePerson(trx, user);
        const removed = await trx
          .deleteFrom('content_fans')
          .where('item_id', '=', contentId)
          .where('person_id', '=', personId)
          .returning('since')
          .executeTakeFirst();
        if (!removed) return;

        const type = ActivityType.noLongerFan;
        await recordActivity(trx, { personId, type, about: details.name, contentId });
      }),
  };
}
