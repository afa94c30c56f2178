import type { Dialect } from '../../envelope/surface';
import type { Fields, Payload } from '../../envelope/value';
import { topic } from '../../topics';
import type { Account, Quota } from './port';

/** What ownCloud and Nextcloud write for a size without a limit. 2.0 has no word for it. */
const UNLIMITED = -3;

/** Changed by whatever stores or deletes a file. */
export const storageUse = topic('cloud', 'storage');

export function presentAccount(account: Account, { vendorForm }: Dialect): Payload {
  return {
    data: {
      id: account.id,
      email: account.email ?? null,
      enabled: account.enabled,
      quota: quotaFields(account.quota ?? { used: 0 }, vendorForm),
      displayname: account.displayName,
      // Sync clients read the name from here.
      'display-name': account.displayName,
      groups: account.groups,
      subadmin: account.subadminOf,
      ...account.extra,
    },
  };
}

function quotaFields({ used, limit, free: told }: Quota, vendorForm: boolean): Fields {
  const free = told ?? (limit === undefined ? undefined : Math.max(limit - used, 0));
  const total = free === undefined ? UNLIMITED : Math.min(free + used, limit ?? Infinity);
  const percent = total > 0 ? (100 * used) / total : 0;
  return {
    free: free ?? UNLIMITED,
    used,
    total,
    relative: Number(percent.toFixed(vendorForm ? 2 : 0)),
    quota: limit ?? UNLIMITED,
  };
}
