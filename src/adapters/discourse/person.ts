import { OcsError } from '../../core/errors';
import type { Person, PersonService, ProfileChange } from '../../core/services/person/port';
import { personSearches, profiles } from '../../core/services/person/topics';
import { splitName } from '../shared/names';
import { cutFromNumbered, mapPage, type NumberedPage } from '../shared/paging';
import { dataOf, type Schemas } from './api';
import type { Member, Site, Visitor } from './site';
import { isUsername, notFound } from './ids';

const PEOPLE_PER_PAGE = 50;
/** Discourse has pages of its own at these profiles' addresses. */
const NOT_A_PROFILE = /^(admin-login|check_(email|username)|recent-searches|trusted-session)$/;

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
      const found = await cutFromNumbered(
        {
          size: PEOPLE_PER_PAGE,
          load: (index) =>
            visitor.remember(['people', name, index], [personSearches], () =>
              loadDirectory(visitor, name, index),
            ),
        },
        { page, pageSize },
      );
      return mapPage(found, (user) => personOf(site, user));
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
  if (!isUsername(username) || NOT_A_PROFILE.test(username)) throw notFound('person');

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

async function loadDirectory(
  visitor: Visitor,
  name: string | undefined,
  page: number,
): Promise<NumberedPage<Schemas['User']>> {
  const query = { period: 'all', order: 'post_count', name, page };
  const call = visitor.client().GET('/directory_items.json', { params: { query } });
  const { directory_items, meta } = await dataOf(call, 'directory_items');
  const total = meta.total_rows_directory_items;

  // A member is put at the top of the first page, besides their own place in the list.
  const isPadded = page === 0 && directory_items.length > Math.min(total, PEOPLE_PER_PAGE);
  const users = directory_items.slice(isPadded ? 1 : 0).map(({ user }) => user);
  // They are also added to whatever a search finds, which always fits on one page.
  const items = users.filter((user) => user.username !== visitor.username || isNamed(user, name));
  return { items, total: total - (users.length - items.length) };
}

function isNamed({ username, name }: Schemas['User'], search = ''): boolean {
  const names = `${username} ${name ?? ''}`.toLowerCase();
  return search
    .toLowerCase()
    .split(/\s+/)
    .every((word) => names.includes(word));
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
