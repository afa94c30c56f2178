import type { UserCaller } from '../../core/caller';
import type { Listing } from '../../core/services/provisioning/port';
import { topic } from '../../core/topics';
import type { AdapterContext } from '../adapter';
import { cutFromList } from '../shared/paging';

/**
 * Cuts a range from a whole list of ids. Nextcloud's own ranges repeat and skip ids, since it
 * applies them to each of a subadmin's groups, and to each source of accounts, on its own.
 */
export async function cutFromIds(
  context: AdapterContext,
  list: { name: string; of: UserCaller; load: () => Promise<string[]> },
  { search, offset, limit = Infinity }: Listing,
): Promise<string[]> {
  const key = [list.name, list.of.user.realm, list.of.user.id, search];
  const memo = { key, dependsOn: [topic('provisioning')], personal: true };
  const ids = await context.remember(memo, async () => [...new Set(await list.load())]);
  return cutFromList(ids, { offset, count: limit }).items;
}
