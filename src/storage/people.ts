import type { User } from '../core/caller';
import type { Db, Trx } from './tables';

// Tables refer to a person by `people.id` and cascade from it, so deleting that row deletes their
// data, and whoever gets the same name later starts afresh.

export type PersonName = Pick<User, 'realm' | 'id'>;

export function userKey(userId: string): string {
  return userId.toLowerCase();
}

/** The person's `people.id`, if anything is stored for them. */
export async function findPerson(db: Db, { realm, id }: PersonName): Promise<number | undefined> {
  const person = await db
    .selectFrom('people')
    .select('id')
    .where('realm', '=', realm)
    .where('user_key', '=', userKey(id))
    .executeTakeFirst();
  return person?.id;
}

/** The person's `people.id`, which their first write makes. */
export async function ensurePerson(trx: Trx, name: PersonName): Promise<number> {
  const known = await findPerson(trx, name);
  if (known !== undefined) return known;

  const person = await trx
    .insertInto('people')
    .values({ realm: name.realm, user_id: name.id, user_key: userKey(name.id) })
    .returning('id')
    .executeTakeFirstOrThrow();
  return person.id;
}
