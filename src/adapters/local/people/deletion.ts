import { ASSIGNABLE_SERVICES } from '../../../core/services/ports';
import { loginsOf, topic } from '../../../core/topics';
import { findPerson, type PersonName } from '../../../storage/people';
import { withdrawComments } from '../comments/removal';
import type { Change, Community } from '../community-context';
import { forgetContentOf } from '../content/ownership';
import { withdrawTopics } from '../forum/removal';
import { withdrawAnswers } from '../knowledgebase';
import type { Identity } from './directory';

export function forgetUser(community: Community, user: PersonName): Promise<void> {
  return community.write(async (change) => {
    const id = await findPerson(change.trx, user);
    if (id !== undefined) await deletePerson(change, { id, user_id: user.id });
  });
}

/** Deletes a person's account and all their data. Replies to their comments and topics stay. */
export async function deletePerson({ trx, touch }: Change, person: Identity): Promise<void> {
  await forgetContentOf(trx, person.id);
  await withdrawComments(trx, person.id);
  await withdrawTopics(trx, person.id);
  await withdrawAnswers(trx, person.id);
  await trx.deleteFrom('people').where('id', '=', person.id).execute();

  touch(...ASSIGNABLE_SERVICES.map((service) => topic(service)));
  touch(topic('cloud'), loginsOf(person.user_id));
}
