import { z } from 'zod';
import { OcsError } from '../../errors';
import { type Operation, operation } from '../../operations/operation';
import { flag, id, line, optional, text, textUpTo, wholeNumber } from '../../operations/parameters';
import { type Topic, topic } from '../../topics';
import { type ShareSettings, VENDOR_SETTINGS, type VendorSetting } from './port';
import { shareFields } from './record';

const SHARES = 'apps/files_sharing/api/v1/shares';
const MAX_PATH_LENGTH = 4096;

/** A share shows in the lists of people whom only the backend can name, so all are renewed. */
export function shareChanges(): Topic[] {
  return [topic('sharing'), topic('federation'), topic('activity')];
}

const path = textUpTo(MAX_PATH_LENGTH)
  .min(1)
  .refine((given) => !given.split(/[/\\]/).includes('..'), 'must not hold ".." as a name');

const vendorSettings = Object.fromEntries(
  VENDOR_SETTINGS.map((name) => [name, text.optional()]),
) as Record<VendorSetting, z.ZodOptional<z.ZodString>>;

const settings = z.object({
  permissions: optional(wholeNumber(0, 255)),
  password: line.optional(),
  publicUpload: optional(flag),
  ...vendorSettings,
});

function settingsOf(given: z.output<typeof settings>): ShareSettings {
  const { permissions, password, publicUpload, ...vendorSettings } = given;
  return { permissions, password, publicUpload, vendorSettings };
}

const byId = z.object({ shareId: id }).transform(({ shareId }) => ({ id: shareId }));

export const sharingOperations: Operation[] = [
  operation('sharing', 'list', {
    route: `GET ${SHARES}`,
    summary: 'List shares',
    spec: '2.0',
    access: 'user',
    input: z
      .object({
        path: optional(path),
        shared_with_me: optional(flag),
        reshares: optional(flag),
        subfiles: optional(flag),
      })
      .transform(({ path = '/', shared_with_me = false, reshares = false, subfiles = false }) => ({
        // The root is 2.0's default, and stands for no restriction.
        path: path === '/' && !subfiles ? undefined : path,
        sharedWithMe: shared_with_me,
        reshares,
        subfiles,
      })),
    failures: { invalid: 400, notFound: 404 },
    dependsOn: () => [],
    present: (shares, view) => {
      if (shares.length === 0 && !view.vendorForm) {
        throw new OcsError('notFound', 'There are no such shares.');
      }
      return { data: shares.map((share) => shareFields(share, view)) };
    },
  }),

  operation('sharing', 'get', {
    route: `GET ${SHARES}/:shareId`,
    summary: 'Get a share',
    spec: '2.0',
    access: 'user',
    input: byId,
    failures: { notFound: { code: 404, http: 200 } },
    vendorFailures: { notFound: 404 },
    dependsOn: () => [],
    present: (share, view) => ({ data: [shareFields(share, view)] }),
  }),

  operation('sharing', 'create', {
    route: `POST ${SHARES}`,
    summary: 'Share a file or folder',
    spec: '2.0',
    access: 'user',
    input: settings
      .extend({ path, shareType: wholeNumber(0, 255), shareWith: optional(id) })
      .transform(({ path, shareType, shareWith, ...given }) => ({
        path,
        shareType,
        shareWith,
        ...settingsOf(given),
      })),
    failures: { invalid: 400, 'missing.path': 404, notFound: 404, forbidden: 404 },
    vendorFailures: { invalid: 400, 'missing.path': 404, notFound: 404, forbidden: 403 },
    invalidates: shareChanges,
    present: (share, view) => {
      const fields = shareFields(share, view);
      return { data: view.vendorForm ? fields : [fields] };
    },
  }),

  operation('sharing', 'update', {
    route: `PUT ${SHARES}/:shareId`,
    summary: 'Change a share',
    spec: '2.0',
    access: 'user',
    input: settings
      .extend({ shareId: id })
      .transform(({ shareId, ...given }) => ({ id: shareId, ...settingsOf(given) })),
    failures: {
      invalid: 400,
      'forbidden.publicUpload': { code: 403, http: 200 },
      forbidden: 404,
      notFound: 404,
    },
    vendorFailures: { invalid: 400, forbidden: 403, notFound: 404 },
    invalidates: shareChanges,
    present: (share, view) => (view.vendorForm ? { data: shareFields(share, view) } : {}),
  }),

  operation('sharing', 'remove', {
    route: `DELETE ${SHARES}/:shareId`,
    summary: 'End a share',
    spec: '2.0',
    access: 'user',
    input: byId,
    failures: { notFound: { code: 404, http: 200 }, forbidden: { code: 404, http: 200 } },
    vendorFailures: { notFound: 404, forbidden: 403 },
    invalidates: shareChanges,
  }),
];
