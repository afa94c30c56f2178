import { ActivityType } from '../../../core/services/activity/port';
import { activityFeeds } from '../../../core/services/activity/topics';
import type { Person, PersonService } from '../../../core/services/person/port';
import { recordActivity } from '../activity/record';
import { profileAttributes } from '../attributes';
import type { Community } from '../community-context';
import { noSuch } from '../rows';
import { balanceOf } from './balance';
import { peopleIn, readPeople } from './directory';
import { visit } from './privacy';
import { PROFILE_TOPICS, saveProfile } from './profile';
import { searchPeople } from './search';

export function personService(
  community: Community,
  currency: string,
): Omit<PersonService, 'register' | 'confirm'> {
  const { db } = community;

  async function profileOf(realm: string, personId: number, userId: string): Promise<Person> {
    const [person] = await readPeople(peopleIn(db, realm).where('people.id', '=', personId));
    if (!person) throw noSuch('user', userId)();
    return person;
  }

  return {
    async search(query, caller) {
      const viewerId = caller.user && (await community.idOf(caller.user));
      return searchPeople(db, community.realmOf(caller), viewerId, query);
    },

    async get({ id }, caller) {
      const { realm, personId } = await visit(community, id, caller);
      return profileOf(realm, personId, id);
    },

    self: async (_input, { user }) => profileOf(user.realm, await community.idOf(user), user.id),

    async edit(change, { user }) {
      const personId = await community.idOf(user);
      await community.write(async ({ trx, touch }) => {
        await saveProfile(trx, personId, change);
        await recordActivity(trx, { personId, type: ActivityType.profileUpdate });
        touch(activityFeeds);
        if ((change.privacy ?? change.firstName ?? change.lastName) !== undefined) {
          touch(...PROFILE_TOPICS);
        }
      });
    },

    balance: async (_input, { user }) => ({
      currency,
      amount: await balanceOf(db, await community.idOf(user)),
    }),

    async attributes({ id, ...filter }, caller) {
      const { personId } = await visit(community, id, caller);
      return profileAttributes.list(db, personId, filter);
    },

    async setAttribute(entry, { user }) {
      const personId = await community.idOf(user);
      await community.write(({ trx }) => profileAttributes.set(trx, personId, entry));
    },

    async removeAttribute(key, { user }) {
      const personId = await community.idOf(user);
      await community.write(({ trx }) => profileAttributes.remove(trx, personId, key));
    },
  };
}
