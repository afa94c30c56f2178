import { z } from 'zod';
import { type Operation, operation, PHP_SURFACES } from '../../operations/operation';
import { id, line, MAX_LIST_LENGTH, optional, text } from '../../operations/parameters';
import { loginsOf, refusedLogins, type Topic } from '../../topics';
import { presentAccount, storageUse } from '../cloud/account';
import type { ById } from '../common';
import { byUserId, listing, rightsChanges, specified, UNAUTHORISED } from './common';

/** An email address is also a login name. */
const KEYS_OF_A_LOGIN = ['password', 'email'];

const groupIds = z.array(id).max(MAX_LIST_LENGTH, `must list at most ${MAX_LIST_LENGTH} groups`);

const newUser = z
  .object({
    userid: id,
    password: optional(line),
    displayName: optional(line),
    email: optional(line),
    'groups[]': groupIds.optional(),
    'subadmin[]': groupIds.optional(),
    quota: optional(line),
    language: optional(line),
  })
  .transform(({ userid, 'groups[]': groups, 'subadmin[]': subadminOf, ...rest }) => ({
    id: userid,
    groups,
    subadminOf,
    ...rest,
  }));

function loginChanges({ id }: ById): Topic[] {
  return [loginsOf(id), refusedLogins, ...rightsChanges()];
}

function switchUser(verb: 'enable' | 'disable', summary: string): Operation {
  return operation('provisioning', 'setUserEnabled', {
    route: `PUT cloud/users/:userId/${verb}`,
    summary,
    spec: 'extension',
    surfaces: PHP_SURFACES,
    access: 'user',
    input: byUserId.transform(({ id }) => ({ id, enabled: verb === 'enable' })),
    failures: { invalid: 101, notFound: 101, 'forbidden.user': 998 },
    invalidates: loginChanges,
  });
}

export const userOperations: Operation[] = [
  operation('provisioning', 'createUser', {
    route: 'POST cloud/users',
    summary: 'Create a user',
    spec: '2.0',
    access: 'user',
    input: newUser,
    failures: specified({ invalid: 400, conflict: 400, notFound: 400 }),
    vendorFailures: {
      invalid: 101,
      conflict: 102,
      notFound: 104,
      'forbidden.group': 105,
      'missing.groups': 106,
      'invalid.password': 107,
      'missing.password': 108,
    },
    invalidates: loginChanges,
    present: (_nothing, { vendorForm }, { id }) => (vendorForm ? { data: { id } } : {}),
  }),

  operation('provisioning', 'listUsers', {
    route: 'GET cloud/users',
    summary: 'List users',
    spec: '2.0',
    access: 'user',
    input: listing,
    failures: specified(),
    vendorFailures: {},
    dependsOn: () => [],
    present: (users) => ({ data: { users } }),
  }),

  operation('provisioning', 'getUser', {
    route: 'GET cloud/users/:userId',
    summary: 'Get a user',
    spec: '2.0',
    access: 'user',
    input: byUserId,
    failures: specified({ notFound: 404 }),
    vendorFailures: { notFound: 404, 'forbidden.user': 998 },
    dependsOn: () => [storageUse],
    present: presentAccount,
  }),

  operation('provisioning', 'editUser', {
    route: 'PUT cloud/users/:userId',
    summary: "Change a user's email address, quota, name or password",
    spec: '2.0',
    access: 'user',
    input: z
      .object({ userId: id, key: id, value: text })
      .transform(({ userId, key, value }) => ({ id: userId, key, value })),
    failures: specified({ notFound: UNAUTHORISED, invalid: 400 }),
    vendorFailures: {
      invalid: 101,
      'invalid.password': 107,
      'invalid.key': 113,
      'forbidden.key': 113,
      'forbidden.user': 998,
      notFound: 998,
    },
    invalidates: (change) =>
      KEYS_OF_A_LOGIN.includes(change.key) ? loginChanges(change) : rightsChanges(),
  }),

  operation('provisioning', 'deleteUser', {
    route: 'DELETE cloud/users/:userId',
    summary: 'Delete a user',
    spec: '2.0',
    access: 'user',
    input: byUserId,
    failures: specified({ notFound: UNAUTHORISED, invalid: 400 }),
    vendorFailures: { invalid: 101, notFound: 998, 'forbidden.user': 998 },
    invalidates: loginChanges,
    deletesUser: ({ id }) => id,
  }),

  switchUser('enable', 'Let a user log in again'),
  switchUser('disable', 'Keep a user from logging in'),

  operation('provisioning', 'resendWelcome', {
    route: 'POST cloud/users/:userId/welcome',
    summary: 'Send a user the welcome mail again',
    spec: 'extension',
    surfaces: PHP_SURFACES,
    access: 'user',
    input: byUserId,
    failures: { invalid: 101, conflict: 102, notFound: 998 },
  }),
];
