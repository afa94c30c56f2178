import { z } from 'zod';
import { type Failures, type Operation, operation } from '../../operations/operation';
import { id } from '../../operations/parameters';
import { byUserId, rightsChanges, specified, withHttp200 } from './common';

const changeOfMembership = {
  spec: '2.0',
  access: 'user',
  input: z
    .object({ userId: id, groupid: id })
    .transform(({ userId, groupid }) => ({ userId, groupId: groupid })),
  invalidates: rightsChanges,
} as const;

const VENDOR_MEMBER_FAILURES: Failures = {
  invalid: 101,
  'notFound.group': 102,
  'notFound.user': 103,
  'forbidden.group': 104,
  conflict: 105,
};

export const membershipOperations: Operation[] = [
  operation('provisioning', 'groupsOfUser', {
    route: 'GET cloud/users/:userId/groups',
    summary: "List a user's groups",
    spec: '2.0',
    access: 'user',
    input: byUserId,
    failures: specified({ notFound: 404 }),
    vendorFailures: { notFound: 998, 'forbidden.user': 998 },
    dependsOn: () => [],
    present: (groups) => ({ data: { groups } }),
  }),

  operation('provisioning', 'addToGroup', {
    ...changeOfMembership,
    route: 'POST cloud/users/:userId/groups',
    summary: 'Add a user to a group',
    failures: specified({ invalid: 400, notFound: 400, conflict: 400 }),
    vendorFailures: VENDOR_MEMBER_FAILURES,
  }),

  operation('provisioning', 'removeFromGroup', {
    ...changeOfMembership,
    route: 'DELETE cloud/users/:userId/groups',
    summary: 'Remove a user from a group',
    failures: specified({ invalid: 400, 'notFound.user': 'success', notFound: 400, conflict: 400 }),
    vendorFailures: VENDOR_MEMBER_FAILURES,
  }),

  operation('provisioning', 'subadminGroupsOfUser', {
    route: 'GET cloud/users/:userId/subadmins',
    summary: 'List the groups that a user is a subadmin of',
    spec: '2.0',
    access: 'user',
    input: byUserId,
    failures: specified({ notFound: withHttp200(101) }),
    vendorFailures: { notFound: 404 },
    dependsOn: () => [],
    present: (groups) => ({ data: groups }),
  }),

  operation('provisioning', 'promoteSubadmin', {
    ...changeOfMembership,
    route: 'POST cloud/users/:userId/subadmins',
    summary: 'Make a user a subadmin of a group',
    failures: specified({
      invalid: withHttp200(101),
      notFound: withHttp200(101),
      conflict: withHttp200(101),
    }),
    vendorFailures: { 'notFound.user': 101, 'notFound.group': 102, invalid: 102, conflict: 103 },
  }),

  operation('provisioning', 'demoteSubadmin', {
    ...changeOfMembership,
    route: 'DELETE cloud/users/:userId/subadmins',
    summary: 'Make a subadmin an ordinary member of a group',
    failures: specified({ notFound: 'success', conflict: 'success' }),
    vendorFailures: { invalid: 101, notFound: 101, conflict: 102 },
  }),
];
