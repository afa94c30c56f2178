import { type ActivityService, ActivityType } from '../../../core/services/activity/port';
import type { Community } from '../community-context';
import { checkLength, spendAllowance } from '../limits';
import { userIdOf, visibleName, visibleTo } from '../people/directory';
import { countOf, filled, timestamp } from '../rows';
import { type DeedType, recordActivity } from './record';

const MAX_STATUS_LENGTH = 4096;

const WORDING: Readonly<Record<DeedType, (who: string, about: string) => string>> = {
  [ActivityType.statusMessage]: (_who, text) => text,
  [ActivityType.newFriend]: (who, friend) => `${who} is now friends with ${friend}`,
  [ActivityType.newContent]: (who, name) => `${who} has published "${name}"`,
  [ActivityType.profileUpdate]: (who) => `${who} has updated their profile`,
  [ActivityType.contentEdit]: (who, name) => `${who} has updated "${name}"`,
  [ActivityType.newMessage]: (who) => `${who} has sent you a message`,
  [ActivityType.becameFan]: (who, name) => `${who} has become a fan of "${name}"`,
  [ActivityType.noLongerFan]: (who, name) => `${who} is no longer a fan of "${name}"`,
  [ActivityType.groupCreated]: (who, name) => `${who} has created the group "${name}"`,
  [ActivityType.groupJoined]: (who, name) => `${who} has joined the group "${name}"`,
  [ActivityType.groupLeft]: (who, name) => `${who} has left the group "${name}"`,
  [ActivityType.eventCreated]: (who, name) => `${who} has created the event "${name}"`,
  [ActivityType.registered]: (who) => `${who} has registered`,
};

export function activityService(community: Community): ActivityService {
  const { db } = community;
  return {
    async list({ offset, count }, { user }) {
      const viewerId = await community.idOf(user);
      const circle = db
        .selectFrom('friendships')
        .select('friend_id as id')
        .where('person_id', '=', viewerId)
        .where(visibleTo(viewerId, 'friendships.friend_id'))
        .unionAll(db.selectFrom('people').select('id').where('id', '=', viewerId));
      const feed = db.selectFrom('activities').where((eb) => {
        const namesNobodyHidden = eb.or([
          eb('friend_id', 'is', null),
          eb('person_id', '=', viewerId),
          visibleTo(viewerId, 'activities.friend_id'),
        ]);
        return eb.or([
          eb('only_for_id', '=', viewerId),
          eb.and([eb('person_id', 'in', circle), eb('only_for_id', 'is', null), namesNobodyHidden]),
        ]);
      });

      const rows = await feed
        .select([
          'id',
          'type',
          'created',
          'about',
          userIdOf('activities.person_id').as('who'),
          visibleName('first_name', viewerId, 'activities.person_id').as('first_name'),
          visibleName('last_name', viewerId, 'activities.person_id').as('last_name'),
        ])
        .orderBy('id', 'desc')
        .limit(count)
        .offset(offset)
        .execute();
      const items = rows.map((row) => ({
        id: String(row.id),
        personId: row.who,
        firstName: filled(row.first_name),
        lastName: filled(row.last_name),
        time: timestamp(row.created),
        type: row.type,
        message: WORDING[row.type as DeedType](row.who, row.about),
      }));
      return { items, total: await countOf(feed) };
    },

    async post({ message }, { user }) {
      checkLength('message', message, MAX_STATUS_LENGTH);
      const personId = await community.idOf(user);
      return community.write(async ({ trx }) => {
        await spendAllowance(trx, personId, message);
        const deed = { personId, type: ActivityType.statusMessage, about: message };
        return { id: String(await recordActivity(trx, deed)) };
      });
    },
  };
}
