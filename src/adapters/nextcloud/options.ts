import { z } from 'zod';
import { baseUrl, flag } from '../../config/values';
import { isWithin } from '../../core/relay';

/** Relaying one of these would pass by the gateway's guard on logins, its cache or its filters. */
const NEVER_RELAYED = [
  '/index.php/login/confirm',
  '/index.php/ocsapp',
  '/public.php',
  '/ocs-provider',
  '/status.php',
  ...['/ocs/v1.php', '/ocs/v2.php'].flatMap((surface) =>
    [
      'apps/files_sharing/api/v1/shares',
      'cloud/capabilities',
      'cloud/groups',
      'cloud/users',
      'person',
      'privatedata',
    ].map((path) => `${surface}/${path}`),
  ),
];

const relayedPath = z
  .string()
  .regex(/^(\/(?!\.\.?(\/|$))[\w.~-]+)+\/?$/, 'must be a plain path, such as /index.php/avatar')
  .transform((path) => path.replace(/\/$/, ''))
  .refine(
    (path) => !NEVER_RELAYED.some((own) => isWithin(own, path) || isWithin(path, own)),
    'overlaps what the gateway must answer itself; name a narrower path',
  );

export const options = {
  url: baseUrl,
  relay: z
    .strictObject({ webdav: flag.default(false), paths: z.array(relayedPath).default([]) })
    .prefault({}),
};
