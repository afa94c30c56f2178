import type { ActivityType } from '../../../core/services/activity/port';
import type { Trx } from '../../../storage';

export type DeedType = (typeof ActivityType)[keyof typeof ActivityType];

export interface Deed {
  personId: number;
  type: DeedType;
  /** The name of what it is about, or the text of a status message. */
  about?: string;
  /** The one person who may see it. Without one, the doer and their friends. */
  onlyForId?: number;
  friendId?: number;
  contentId?: number;
  eventId?: number;
}

const KEPT_FOR_EACH_PERSON = 1000;

/** Changes the topic `activityFeeds`. Gives the activity's id. */
export async function recordActivity(trx: Trx, deed: Deed): Promise<number> {
  const { id } = await trx
    .insertInto('activities')
    .values({
      person_id: deed.personId,
      type: deed.type,
      created: Date.now(),
      only_for_id: deed.onlyForId,
      friend_id: deed.friendId,
      content_id: deed.contentId,
      event_id: deed.eventId,
      about: deed.about ?? '',
    })
    .returning('id')
    .executeTakeFirstOrThrow();

  const newestToDrop = trx
    .selectFrom('activities')
    .select('id')
    .where('person_id', '=', deed.personId)
    .orderBy('id', 'desc')
    .limit(1)
    .offset(KEPT_FOR_EACH_PERSON);
  await trx
    .deleteFrom('activities')
    .where('person_id', '=', deed.personId)
    .where('id', '<=', newestToDrop)
    .execute();
  return id;
}
