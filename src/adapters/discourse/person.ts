import { OcsError } from '../../core/errors';
import type { Person, PersonService, ProfileChange } from '../../core/services/person/port';
import { personSearches, profiles } from '../../core/services/person/topics';
import { splitName } from '../shared/names';
import { cutFromNumbered } from '../shared/paging';
import { dataOf, type Schemas } from './api';
import type { Member, Site, Visitor } from './site';
import { isUsername, notFound } from './text';

const PEOPLE_PER_PAGE = 50;

type Service = Pick<PersonService, 'get' | 'self' | 'search' | 'edit'>;

export function personService(site: Site): Service {
  return {
    async get({ id }, caller) {
      const profile = await loadProfile(await site.visitor(caller), id);
      if (profile.profile_hidden) throw new OcsError('forbidden', 'This profile is private.');
      return personOf(site, profile);
    },

    async self(_input, caller) {
      const member = await site.member(caller);
      return personOf(site, await loadProfile(member, member.username));
    },

    async search({ page, pageSize, name, ...otherCriteria }, caller) {
      if (Object.values(otherCriteria).some(Boolean)) {
        throw new OcsError('unsupported', 'Discourse finds people by name only.');
      }
      const visitor = await site.visitor(caller);
      const load = async (index: number): Promise<{ items: Person[]; total: number }> => {
        const query = { period: 'all', order: 'post_count', name, page: index };
        const call = visitor.client().GET('/directory_items.json', { params: { query } });
        const { directory_items, meta } = await dataOf(call, 'directory_items');
        const users = directory_items.map(({ user }) => user);
        // A member is put at the top of the first page, besides their own place in the list.
        const total = meta.total_rows_directory_items;
        const isPadded = index === 0 && users.length > Math.min(total, PEOPLE_PER_PAGE);
        return { items: users.slice(isPadded ? 1 : 0).map((user) => personOf(site, user)), total };
      };
      return cutFromNumbered(
        {
          size: PEOPLE_PER_PAGE,
          load: (index) =>
            visitor.remember(['people', name, index], [personSearches], () => load(index)),
        },
        { page, pageSize },
      );
    },

    async edit(change, caller) {
      refuseWhatCannotBeKept(change);
      const member = await site.member(caller);
      const place = [change.city, change.country].filter(Boolean).join(', ');
      await member.client('edit').PUT('/u/{username}.json', {
        params: { path: { username: member.username } },
        body: {
          name: await changedName(member, change),
          location: change.city === undefined ? undefined : place,
          website: change.homepage,
          bio_raw: change.description,
        },
        parseAs: 'text',
      });
    },
  };
}

export async function loadProfile(visitor: Visitor, username: string): Promise<Schemas['Profile']> {
  if (!isUsername(username)) throw notFound('person');

  return visitor.remember(['profile', username.toLowerCase()], [profiles], async () => {
    const call = visitor.client().GET('/u/{username}.json', { params: { path: { username } } });
    const { user } = await dataOf(call, 'user');
    // One's own profile also holds the email address and more, which is not ours to keep.
    const { name, avatar_template, bio_raw, location, website, profile_hidden } = user;
    return {
      username: user.username,
      name,
      avatar_template,
      bio_raw,
      location,
      website,
      profile_hidden,
    };
  });
}

function personOf(site: Site, profile: Schemas['Profile']): Person {
  return {
    id: profile.username,
    ...splitName(profile.name),
    avatar: site.picture(profile.avatar_template),
    city: profile.location ?? undefined,
    homepage: profile.website ?? undefined,
    description: profile.bio_raw ?? undefined,
    profilePage: site.profilePage(profile.username),
  };
}

/** Attica sends a position of 0, 0 where there is none. */
function refuseWhatCannotBeKept(change: ProfileChange): void {
  const fields = ['latitude', 'longitude', 'company', 'hardware', 'software'] as const;
  const field = change.privacy === undefined ? fields.find((name) => change[name]) : 'privacy';
  if (field) throw new OcsError('invalid', `A Discourse profile cannot keep ${field}.`);
  if (change.country && change.city === undefined) {
    throw new OcsError('invalid', 'Discourse keeps city and country as one text: send both.');
  }
}

async function changedName(member: Member, change: ProfileChange): Promise<string | undefined> {
  if (change.firstName === undefined && change.lastName === undefined) return undefined;

  const old = splitName((await loadProfile(member, member.username)).name);
  const parts = [change.firstName ?? old.firstName, change.lastName ?? old.lastName];
  return parts.filter(Boolean).join(' ');
}
