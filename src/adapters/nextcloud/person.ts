import type { Caller } from '../../core/caller';
import { isFailure, OcsError } from '../../core/errors';
import type { Person, PersonService, ProfileChange } from '../../core/services/person/port';
import { topic } from '../../core/topics';
import type { AdapterContext } from '../adapter';
import { cutFromList } from '../shared/paging';
import { asOneSegment, dataOf, type NextcloudApi } from './api';
import { ownRecord } from './cloud';
import { refusal } from './replies';
import { ofUser, setField, UNKNOWN_USER } from './users';

const MAX_MATCHES = 1000;
const USERS_ONLY = [0];

export function personService(api: NextcloudApi, context: AdapterContext): Partial<PersonService> {
  async function self(caller: Caller): Promise<Person> {
    const user = await ownRecord(api, caller);
    return {
      ...named(user.id, user.displayname, api.url),
      company: user.organisation,
      homepage: user.website,
      city: user.address,
      description: user.biography,
    };
  }

  /** A dozen unknown profiles lock an address out of all profiles. Hover cards are not counted. */
  async function ensureKnown(id: string, caller: Caller): Promise<void> {
    try {
      await api
        .as(caller, { 404: UNKNOWN_USER })
        .GET('/ocs/v2.php/hovercard/v1/{userId}', { params: ofUser(id) });
    } catch (error) {
      if (!isFailure(error, 'unsupported')) throw error;
    }
  }

  return {
    self: (_input, caller) => self(caller),

    async get({ id }, caller) {
      if (id.toLowerCase() === userIdOf(caller).toLowerCase()) return self(caller);
      if (!context.trustsProxy) await ensureKnown(id, caller);

      const hidden = refusal('forbidden', 'This profile is private.');
      const params = { path: { targetUserId: asOneSegment(id) } };
      const profile = await dataOf(
        api
          .as(caller, { 400: hidden, 404: UNKNOWN_USER })
          .GET('/ocs/v2.php/profile/{targetUserId}', { params }),
      );
      const person = named(profile.userId, profile.displayname ?? undefined, api.url);
      return {
        ...person,
        avatar: profile.isUserAvatarVisible ? person.avatar : undefined,
        company: profile.organisation ?? undefined,
        homepage: profile.actions.find((action) => action.id === 'website')?.target ?? undefined,
        city: profile.address ?? undefined,
        description: profile.biography ?? undefined,
      };
    },

    async search({ name = '', page, pageSize, ...criteria }, caller) {
      userIdOf(caller);
      refuseAny(criteria, 'Nextcloud finds people by name alone, and not by');

      const query = {
        search: name,
        itemType: '',
        itemId: '',
        'shareTypes[]': USERS_ONLY,
        limit: MAX_MATCHES + 1,
      };
      const matches = await dataOf(
        api.as(caller).GET('/ocs/v2.php/core/autocomplete/get', { params: { query } }),
      );
      if (matches.length > MAX_MATCHES) {
        throw new OcsError('tooLarge', `More than ${MAX_MATCHES} people match.`);
      }
      const people = matches
        .filter(({ source }) => source === 'users')
        .map(({ id, label }) => named(id, label, api.url));
      return cutFromList(people, { page, pageSize });
    },

    async edit(change, caller) {
      const fields = Object.entries(toFields(change));
      try {
        for (const [key, value] of fields) {
          if (value !== undefined) await setField(api, caller, { id: caller.user.id, key, value });
        }
      } finally {
        // The fields before a refused one have been changed.
        await context.changed([topic('person'), topic('cloud'), topic('provisioning')]);
      }
    },
  };
}

export function linksOf(userId: string, url: string): { avatar: string; profilePage: string } {
  const id = encodeURIComponent(userId);
  return { avatar: `${url}index.php/avatar/${id}/64`, profilePage: `${url}index.php/u/${id}` };
}

/** Nextcloud has one field for a name, and any way to split it is wrong for someone. */
function named(id: string, name: string | undefined, url: string): Person {
  return { id, firstName: name, ...linksOf(id, url) };
}

function userIdOf({ user }: Caller): string {
  if (!user) throw new OcsError('unauthenticated', 'Nextcloud shows people only after a login.');
  return user.id;
}

function toFields(change: ProfileChange): Record<string, string | undefined> {
  const { firstName, lastName, company, homepage, city, description, ...rest } = change;
  refuseAny(rest, 'Nextcloud has no place for');
  if (lastName !== undefined && firstName === undefined) {
    throw new OcsError('invalid', 'Nextcloud keeps one name, so send the first name too.');
  }
  return {
    displayname: firstName === undefined ? undefined : `${firstName} ${lastName ?? ''}`.trim(),
    organisation: company,
    website: homepage,
    address: city,
    biography: description,
  };
}

function refuseAny(fields: object, reason: string): void {
  const names = Object.entries(fields).flatMap(([name, value]) =>
    value === undefined ? [] : name,
  );
  if (names.length > 0) throw new OcsError('unsupported', `${reason}: ${names.join(', ')}.`);
}
