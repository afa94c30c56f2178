import { z } from 'zod';
import { type Operation, operation } from '../../operations/operation';
import { id, oneOf, optional } from '../../operations/parameters';
import { rightsChanges, specified } from './common';

const byAppId = z.object({ appId: id }).transform(({ appId }) => ({ id: appId }));

const aboutOneApp = {
  spec: '2.0',
  access: 'user',
  input: byAppId,
  failures: specified({ notFound: 404, conflict: 400 }),
  vendorFailures: { notFound: 998, conflict: 996 },
} as const;

export const appOperations: Operation[] = [
  operation('provisioning', 'listApps', {
    route: 'GET cloud/apps',
    summary: 'List installed apps',
    spec: '2.0',
    access: 'user',
    input: z.object({ filter: optional(oneOf('enabled', 'disabled')) }),
    failures: specified(),
    vendorFailures: { invalid: 101 },
    dependsOn: () => [],
    present: (apps) => ({ data: { apps } }),
  }),

  operation('provisioning', 'getApp', {
    ...aboutOneApp,
    route: 'GET cloud/apps/:appId',
    summary: 'Describe an app',
    dependsOn: () => [],
    present: ({ extra, ...app }) => ({ data: { ...app, ...extra } }),
  }),

  operation('provisioning', 'enableApp', {
    ...aboutOneApp,
    route: 'POST cloud/apps/:appId',
    summary: 'Enable an app',
    invalidates: rightsChanges,
  }),

  operation('provisioning', 'disableApp', {
    ...aboutOneApp,
    route: 'DELETE cloud/apps/:appId',
    summary: 'Disable an app',
    invalidates: rightsChanges,
  }),
];
