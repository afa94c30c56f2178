import { type RawBuilder, sql } from 'kysely';
import { OcsError } from '../../../core/errors';
import type { Page } from '../../../core/services/common';
import type { Person, PersonQuery } from '../../../core/services/person/port';
import type { Db } from '../../../storage';
import { contains, containsWords, fold, paged } from '../../../storage/queries';
import { peopleIn, type PeopleQuery, readPeople, visibleTo } from './directory';
import { roundDegrees } from './profile';

const MAX_FOUND = 1000;

type Position = NonNullable<PersonQuery['near']>;

export async function searchPeople(
  db: Db,
  realm: string,
  viewerId: number | undefined,
  query: PersonQuery,
): Promise<Page<Person>> {
  let found = peopleIn(db, realm).where(visibleTo(viewerId, 'people.id'));
  found = withTexts(found, query);
  found = withAttribute(db, found, query);
  if (query.near) found = within(found, query.near);

  const matches = await found
    .select('people.id')
    .limit(MAX_FOUND + 1)
    .execute();
  if (matches.length > MAX_FOUND) {
    throw new OcsError('tooLarge', `More than ${MAX_FOUND} people match. Narrow the search.`);
  }

  if (query.near) found = found.orderBy(squaredDistanceTo(query.near));
  const items = await readPeople(found.orderBy('user_key').$call(paged(query)));
  return { items, total: matches.length };
}

function withTexts(people: PeopleQuery, query: PersonQuery): PeopleQuery {
  const searches = [
    ['city_search', query.city],
    ['description_search', query.description],
    ['hardware_search', query.hardware],
    ['software_search', query.software],
  ] as const;
  let found = people;
  for (const [column, search] of searches) {
    if (search) found = found.where(containsWords(column, search));
  }
  if (query.country) found = found.where('country', '=', query.country.toUpperCase());

  const { name } = query;
  if (!name) return found;
  // Someone who has never edited their profile has no `name_search`.
  return found.where((where) =>
    where.or([
      contains('user_key', name.trim().toLowerCase()),
      contains('user_key', fold(name.trim())),
      containsWords('name_search', name),
    ]),
  );
}

function withAttribute(db: Db, people: PeopleQuery, query: PersonQuery): PeopleQuery {
  const { attributeApp: app, attributeKey: key, attributeValue: value } = query;
  if (!app && !key && !value) return people;

  let holders = db.selectFrom('person_attributes').select('person_attributes.person_id');
  if (app) holders = holders.where('app', '=', app);
  if (key) holders = holders.where('key', '=', key);
  if (value) holders = holders.where(containsWords('person_attributes.search', value));
  return people.where('people.id', 'in', holders);
}

function within(people: PeopleQuery, position: Position): PeopleQuery {
  const placed = people.where('latitude', 'is not', null).where('longitude', 'is not', null);
  if (position.distance === undefined) return placed;
  return placed.where(squaredDistanceTo(position), '<=', roundDegrees(position.distance) ** 2);
}

/** In degrees on the map, as OCS has it, and the short way round across the date line. */
function squaredDistanceTo({ latitude, longitude }: Position): RawBuilder<number> {
  const north = sql`(latitude - ${roundDegrees(latitude)})`;
  const east = sql`(180 - abs(180 - abs(longitude - ${roundDegrees(longitude)})))`;
  return sql`(${north} * ${north} + ${east} * ${east})`;
}
