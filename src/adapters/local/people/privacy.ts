import type { Caller } from '../../../core/caller';
import { OcsError } from '../../../core/errors';
import { userKey } from '../../../storage/people';
import type { Community } from '../community-context';
import { noSuch } from '../rows';
import { peopleIn, visibleTo } from './directory';

const NOBODY_ELSE = 3;

export interface Visit {
  realm: string;
  personId: number;
  /** Unset for a stranger. */
  viewerId: number | undefined;
}

/** Finds the person whom the caller names, and fails unless the caller may see their profile. */
export async function visit(community: Community, userId: string, caller: Caller): Promise<Visit> {
  const realm = community.realmOf(caller);
  const viewerId = caller.user && (await community.idOf(caller.user));
  const person = await peopleIn(community.db, realm)
    .select(['people.id', 'privacy', visibleTo(viewerId, 'people.id').as('visible')])
    .where('user_key', '=', userKey(userId))
    .executeTakeFirstOrThrow(noSuch('user', userId));
  if (person.visible) return { realm, personId: person.id, viewerId };

  // Attica sends its login only when it is challenged.
  const canLogIn = !caller.user && community.context.backendOf(caller.providerId, 'auth');
  if (canLogIn && person.privacy !== NOBODY_ELSE) {
    throw new OcsError('unauthenticated', 'Log in to see this profile.');
  }
  throw new OcsError('forbidden', 'This profile is private.');
}
