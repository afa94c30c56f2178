import type { Db } from '../../../storage';
import { type PersonName, userKey } from '../../../storage/people';

/** Its members are the administrators. Each realm has its own, so a name alone grants nothing. */
export const ADMIN_GROUP = 'admin';

export async function isAdministrator(db: Db, { realm, id }: PersonName): Promise<boolean> {
  const membership = await db
    .selectFrom('people')
    .innerJoin('group_members', 'group_members.person_id', 'people.id')
    .innerJoin('user_groups', 'user_groups.id', 'group_members.group_id')
    .select('people.id')
    .where('people.realm', '=', realm)
    .where('people.user_key', '=', userKey(id))
    .where('user_groups.name_key', '=', ADMIN_GROUP)
    .executeTakeFirst();
  return membership !== undefined;
}
