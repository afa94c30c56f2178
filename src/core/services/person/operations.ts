import { z } from 'zod';
import type { User } from '../../caller';
import { list, type Payload } from '../../envelope/value';
import { OcsError } from '../../errors';
import { ALL_SURFACES, builtIn, type Operation, operation } from '../../operations/operation';
import { id, line, noInput, text } from '../../operations/parameters';
import { refusedLogins, type Topic } from '../../topics';
import { activityFeeds } from '../activity/topics';
import { friendsOf } from '../friend/topics';
import { byId, filled } from '../inputs';
import { all, one, pageOf } from '../replies';
import { own } from '../own';
import {
  attribute,
  attributeFilter,
  attributeKey,
  personQuery,
  profileChange,
  registration,
} from './inputs';
import { attributeRecord, balanceRecord, personRecord } from './records';
import { attributesOf, personSearches, profiles } from './topics';

/** What a caller sees of others follows from their privacy and from who the caller's friends are. */
function visibleProfiles(user: User | undefined): Topic[] {
  return [profiles, ...own(user, friendsOf)];
}

function noticeAlone({ notice }: { notice?: string }): Payload {
  return { message: notice };
}

export const checkLogin = builtIn({
  route: 'POST person/check',
  summary: 'Check a login and password, or an API key',
  spec: '1.6',
  surfaces: ALL_SURFACES,
  access: 'open',
  input: z.object({ login: filled(text), password: line.default('') }),
  failures: { missing: 101, invalid: 101, forbidden: 102 },
  isServed: (provider) => provider.auth !== undefined,
  async answer({ login, password }, request) {
    const user = await request.checkLogin(login, password);
    if (!user) throw new OcsError('forbidden', 'The login is not valid.');
    return user.id;
  },
  present: (personid, { surface }) => ({
    data:
      surface === 'v1'
        ? list('person', [{ '@details': 'check', personid }])
        : { person: { personid } },
  }),
});

export const registerPerson = operation('person', 'register', {
  route: 'POST person/add',
  summary: 'Register an account',
  spec: '1.6',
  access: 'open',
  input: registration,
  failures: {
    missing: 101,
    'invalid.firstname': 101,
    'invalid.lastname': 101,
    'invalid.password': 102,
    'invalid.login': 103,
    'conflict.login': 104,
    'conflict.email': 105,
    'invalid.email': 106,
  },
  invalidates: () => [personSearches, refusedLogins],
  present: noticeAlone,
});

export const confirmPerson = operation('person', 'confirm', {
  route: 'GET person/confirm/:token',
  summary: 'Confirm an account with the link from its mail',
  spec: 'extension',
  access: 'open',
  input: z.object({ token: id }),
  invalidates: () => [personSearches, refusedLogins],
  present: noticeAlone,
});

export const searchPeople = operation('person', 'search', {
  route: 'GET person/data',
  summary: 'Find people',
  spec: '1.6',
  access: 'anyone',
  input: personQuery,
  failures: { tooLarge: 102 },
  dependsOn: (_query, user) => [personSearches, ...visibleProfiles(user)],
  present: pageOf('person', personRecord, 'summary'),
});

export const getPerson = operation('person', 'get', {
  route: 'GET person/data/:id',
  summary: 'Read a profile',
  spec: '1.6',
  access: 'anyone',
  input: byId,
  failures: { notFound: 101, forbidden: 102 },
  dependsOn: (_person, user) => visibleProfiles(user),
  present: one('person', personRecord, 'full'),
});

export const getSelf = operation('person', 'self', {
  route: 'GET person/self',
  summary: "Read the caller's profile",
  spec: '1.6',
  access: 'user',
  input: noInput,
  dependsOn: () => [profiles],
  present: one('person', personRecord, 'full'),
});

export const editSelf = operation('person', 'edit', {
  route: 'POST person/self',
  summary: "Change the caller's profile",
  spec: '1.6',
  access: 'user',
  input: profileChange,
  failures: { missing: 101 },
  invalidates: () => [profiles, activityFeeds],
});

/** Never cached, since a purchase is a read and so invalidates nothing. */
export const getBalance = operation('person', 'balance', {
  route: 'GET person/balance',
  summary: "Read the caller's balance",
  spec: '1.6',
  access: 'user',
  input: noInput,
  present: one('person', balanceRecord, 'balance'),
});

export const getAttributes = operation('person', 'attributes', {
  route: 'GET person/attributes/:id/:app/:key?',
  aliases: ['GET person/attributes/:id'],
  summary: "List a person's public attributes",
  spec: '1.6',
  access: 'anyone',
  input: attributeFilter.extend({ id }),
  dependsOn: ({ id }, user) => [attributesOf(id), ...visibleProfiles(user)],
  present: all('attribute', attributeRecord),
});

export const setAttribute = operation('person', 'setAttribute', {
  route: 'POST person/setattribute/:app/:key',
  summary: 'Set a public attribute',
  spec: '1.6',
  access: 'user',
  input: attribute,
  invalidates: (_attribute, user) => [...own(user, attributesOf), personSearches],
});

export const removeAttribute = operation('person', 'removeAttribute', {
  route: 'POST person/deleteattribute/:app/:key',
  summary: 'Delete a public attribute',
  spec: '1.6',
  access: 'user',
  input: attributeKey,
  invalidates: (_attribute, user) => [...own(user, attributesOf), personSearches],
});

export const personOperations: Operation[] = [
  checkLogin,
  registerPerson,
  confirmPerson,
  searchPeople,
  getPerson,
  getSelf,
  editSelf,
  getBalance,
  getAttributes,
  setAttribute,
  removeAttribute,
];
