import { z } from 'zod';
import { type Operation, operation } from '../../operations/operation';
import { id, line, optional } from '../../operations/parameters';
import { listing, rightsChanges, specified, withHttp200 } from './common';

const byGroupId = z.object({ groupId: id }).transform(({ groupId }) => ({ id: groupId }));

export const groupOperations: Operation[] = [
  operation('provisioning', 'listGroups', {
    route: 'GET cloud/groups',
    summary: 'List groups',
    spec: '2.0',
    access: 'user',
    input: listing,
    failures: specified(),
    vendorFailures: {},
    dependsOn: () => [],
    present: (groups, { vendorForm }) => ({ data: vendorForm ? { groups } : groups }),
  }),

  operation('provisioning', 'createGroup', {
    route: 'POST cloud/groups',
    summary: 'Create a group',
    spec: '2.0',
    access: 'user',
    input: z
      .object({ groupid: id, displayname: optional(line) })
      .transform(({ groupid, displayname }) => ({ id: groupid, displayName: displayname })),
    failures: specified({ invalid: 400, conflict: withHttp200(102) }),
    vendorFailures: { invalid: 101, conflict: 102 },
    invalidates: rightsChanges,
  }),

  operation('provisioning', 'membersOfGroup', {
    route: 'GET cloud/groups/:groupId',
    aliases: ['GET cloud/groups/:groupId/users'],
    summary: 'List the members of a group',
    spec: '2.0',
    access: 'user',
    input: byGroupId,
    failures: specified({ notFound: 404 }),
    vendorFailures: { notFound: 404 },
    dependsOn: () => [],
    // 2.0 does call a list of users `groups`, here and below.
    present: (users, { vendorForm }) => ({ data: vendorForm ? { users } : { groups: users } }),
  }),

  operation('provisioning', 'subadminsOfGroup', {
    route: 'GET cloud/groups/:groupId/subadmins',
    summary: 'List the subadmins of a group',
    spec: '2.0',
    access: 'user',
    input: byGroupId,
    failures: specified({ notFound: 404 }),
    vendorFailures: { notFound: 101 },
    dependsOn: () => [],
    present: (users, { vendorForm }) => ({ data: vendorForm ? users : { groups: users } }),
  }),

  operation('provisioning', 'deleteGroup', {
    route: 'DELETE cloud/groups/:groupId',
    summary: 'Delete a group',
    spec: '2.0',
    access: 'user',
    input: byGroupId,
    failures: specified({ notFound: withHttp200(101), conflict: withHttp200(102) }),
    vendorFailures: { notFound: 101, conflict: 102 },
    invalidates: rightsChanges,
  }),
];
