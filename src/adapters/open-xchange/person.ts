import { z } from 'zod';
import { OcsError } from '../../core/errors';
import type { Person, PersonQuery, PersonService } from '../../core/services/person/port';
import { cutFromList } from '../shared/paging';
import type { Client, Connection, Stamped } from './api/connection';
import type { Identity } from './api/login';
import { number, table, text } from './api/replies';
import { DIRECTORY, Directory, personIdOf, USER_COLUMNS, userRecord } from './directory';
import { alphabetically, mentions, refuseGiven, timestampOf } from './values';

const MAX_MATCHES = 1000;

const profile = userRecord.extend({
  city_home: text,
  country_home: text,
  birthday: number,
  note: text,
  url: text,
  company: text,
});

const PROFILES = table(profile, {
  ...USER_COLUMNS,
  city_home: 508,
  country_home: 510,
  birthday: 511,
  note: 518,
  url: 558,
  company: 569,
});

type Profile = z.output<typeof profile>;

export function personService(connection: Connection): Partial<PersonService> {
  return {
    async self(_, caller) {
      const client = await connection.as(caller);
      return toPerson((await profileOf(client, client.me.number)).data, client.me);
    },

    async get({ id }, caller) {
      const client = await connection.as(caller);
      const user = (await Directory.of(client)).get(id);
      return toPerson((await profileOf(client, user.id)).data, client.me);
    },

    async search(query, caller) {
      const client = await connection.as(caller);
      const { near, hardware, software, attributeApp, attributeKey, attributeValue } = query;
      refuseGiven('search people by', {
        'latitude and longitude': near,
        pc: hardware,
        software,
        attributes: attributeApp ?? attributeKey ?? attributeValue,
      });

      // Not `search`, whose patterns have wildcards and cover neither logins nor places.
      const profiles = await client.remember(['profiles'], DIRECTORY, () =>
        client.list({ module: 'user', action: 'all' }, PROFILES),
      );
      const people = profiles.map((user) => toPerson(user, client.me)).filter(matching(query));
      if (people.length > MAX_MATCHES) {
        throw new OcsError('tooLarge', `More than ${MAX_MATCHES} people match. Narrow the search.`);
      }
      people.sort((a, b) => alphabetically(a.id, b.id));
      return cutFromList(people, query);
    },

    async edit(change, caller) {
      const { latitude, longitude, privacy, hardware, software } = change;
      refuseGiven('keep', { latitude, longitude, privacy, pc: hardware, software });

      const client = await connection.as(caller);
      const { timestamp } = await profileOf(client, client.me.number);
      const json = {
        first_name: change.firstName,
        last_name: change.lastName,
        city_home: change.city,
        country_home: change.country,
        note: change.description,
        url: change.homepage,
        company: change.company,
      };
      const query = { id: client.me.number, timestamp };
      await client.call({ module: 'user', action: 'update', query, json }, z.unknown());
      await client.changed(DIRECTORY);
    },
  };
}

export async function profileOf(client: Client, id: string): Promise<Stamped<Profile>> {
  const call = { module: 'user', action: 'get', query: { id } };
  const { data, timestamp } = await client.callForEdit(call, profile.omit({ id: true }));
  return { data: { ...data, id }, timestamp };
}

function matching({ name, city, country, description }: PersonQuery): (person: Person) => boolean {
  return (person) =>
    mentions(name, person.id, [person.firstName, person.lastName].join(' ')) &&
    mentions(city, person.city) &&
    mentions(description, person.description) &&
    (!country || country.toLowerCase() === person.country?.toLowerCase());
}

function toPerson(user: Profile, me: Identity): Person {
  return {
    id: personIdOf(user, me),
    privacy: 1,
    firstName: user.first_name,
    lastName: user.last_name,
    company: user.company,
    homepage: user.url,
    birthday: timestampOf(user.birthday)?.slice(0, 10),
    city: user.city_home,
    country: user.country_home,
    description: user.note,
  };
}
