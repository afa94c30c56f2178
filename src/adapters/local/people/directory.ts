import { type Nullable, type RawBuilder, type SelectQueryBuilder, sql, type SqlBool } from 'kysely';
import type { Person } from '../../../core/services/person/port';
import type { Db, Tables } from '../../../storage';
import { type PersonName, userKey } from '../../../storage/people';
import { PENDING } from '../accounts/accounts';
import { filled, noSuch } from '../rows';

type WithProfiles = Omit<Tables, 'profiles'> & { profiles: Nullable<Tables['profiles']> };

export type PeopleQuery<Row = object> = SelectQueryBuilder<
  WithProfiles,
  'people' | 'profiles',
  Row
>;

/** Who someone is, without anything of their profile. */
export interface Identity {
  id: number;
  user_id: string;
}

/** The people of a realm whom others can name, with their profiles where they have one. */
export function peopleIn(db: Db, realm: string): PeopleQuery {
  const pending = db.selectFrom('accounts').select('person_id').where('status', 'in', PENDING);
  return db
    .selectFrom('people')
    .leftJoin('profiles', 'profiles.person_id', 'people.id')
    .where('people.realm', '=', realm)
    .where('people.id', 'not in', pending);
}

export function requirePerson(db: Db, { realm, id }: PersonName): Promise<Identity> {
  return peopleIn(db, realm)
    .select(['people.id', 'people.user_id'])
    .where('people.user_key', '=', userKey(id))
    .executeTakeFirstOrThrow(noSuch('user', id));
}

/**
 * Whether the viewer may see the profile of the person in `personColumn`. This is the one place
 * that knows what the levels of privacy mean. Without a viewer, a stranger asks.
 */
export function visibleTo(viewerId: number | undefined, personColumn: string): RawBuilder<SqlBool> {
  const person = sql.ref(personColumn);
  const privacy = sql`coalesce(
    (select seen.privacy from profiles as seen where seen.person_id = ${person}), 0
  )`;
  if (viewerId === undefined) return sql`(${privacy} = 0)`;

  const isFriend = sql`exists (
    select 1 from friendships as bond
    where bond.person_id = ${viewerId} and bond.friend_id = ${person}
  )`;
  return sql`(${person} = ${viewerId} or ${privacy} <= case when ${isFriend} then 2 else 1 end)`;
}

/** For a select list: a part of someone's name, or null where the viewer may not see it. */
export function visibleName(
  part: 'first_name' | 'last_name',
  viewerId: number,
  personColumn: string,
): RawBuilder<string | null> {
  return sql`(
    select ${sql.ref(`named.${part}`)} from profiles as named
    where named.person_id = ${sql.ref(personColumn)} and ${visibleTo(viewerId, personColumn)}
  )`;
}

/** For a select list: the user id of the person in `personColumn`. */
export function userIdOf<Id extends string | null = string>(personColumn: string): RawBuilder<Id> {
  return sql`(select who.user_id from people as who where who.id = ${sql.ref(personColumn)})`;
}

export async function readPeople(query: PeopleQuery): Promise<Person[]> {
  const rows = await query
    .select([
      'user_id',
      'privacy',
      'first_name',
      'last_name',
      'company',
      'homepage',
      'city',
      'country',
      'latitude',
      'longitude',
      'description',
      'hardware',
      'software',
    ])
    .execute();
  return rows.map((row) => ({
    id: row.user_id,
    privacy: row.privacy ?? 0,
    firstName: filled(row.first_name),
    lastName: filled(row.last_name),
    company: filled(row.company),
    homepage: filled(row.homepage),
    city: filled(row.city),
    country: filled(row.country),
    latitude: row.latitude ?? undefined,
    longitude: row.longitude ?? undefined,
    description: filled(row.description),
    extra: { pc: filled(row.hardware), software: filled(row.software) },
  }));
}
