import type { Caller } from '../../core/caller';
import { OcsError } from '../../core/errors';
import type { Account, CloudService, Quota } from '../../core/services/cloud/port';
import { topic } from '../../core/topics';
import type { AdapterContext } from '../adapter';
import { asExtra, dataOf, type NextcloudApi, type Schemas } from './api';

/** Clients poll it to learn of maintenance. */
const STATUS_TTL_MS = 5000;

export function cloudService(api: NextcloudApi, context: AdapterContext): CloudService {
  return {
    user: async (_input, caller) => toAccount(await ownRecord(api, caller)),

    async capabilities(_input, caller) {
      const { version, capabilities } = await dataOf(
        api.as(caller).GET('/ocs/v2.php/cloud/capabilities'),
      );
      return { version: version.string, edition: version.edition, sections: asExtra(capabilities) };
    },

    async status() {
      const memo = { key: ['status'], dependsOn: [topic('cloud')], ttlMs: STATUS_TTL_MS };
      const status = await context.remember(memo, () => api.status());
      return {
        productName: status.productname,
        version: status.versionstring,
        build: status.version,
        edition: status.edition,
        maintenance: status.maintenance,
        needsUpgrade: status.needsDbUpgrade,
      };
    },
  };
}

export async function ownRecord(api: NextcloudApi, caller: Caller): Promise<Schemas['User']> {
  const user = await dataOf(api.as(caller).GET('/ocs/v2.php/cloud/user'));
  if (!user.id) throw new OcsError('unavailable', 'Nextcloud did not say whose login this is.');
  return user;
}

export function toAccount(user: Schemas['User']): Account {
  // `storageLocation` is a path on Nextcloud's disk, which is no client's concern.
  const { id, displayname, email, enabled, quota, groups, subadmin, storageLocation, ...rest } =
    user;
  return {
    id,
    displayName: displayname,
    email: email ?? undefined,
    enabled: enabled ?? true,
    quota: toQuota(quota),
    groups,
    subadminOf: subadmin,
    extra: asExtra(rest),
  };
}

function toQuota({ used, free, quota }: Schemas['Quota']): Quota {
  return { used: bytesOf(used) ?? 0, free: bytesOf(free), limit: bytesOf(quota) };
}

function bytesOf(size: number | string | undefined): number | undefined {
  return typeof size === 'number' && size >= 0 ? Math.round(size) : undefined;
}
