import type { UserCaller } from '../../core/caller';
import { isFailure } from '../../core/errors';
import type { ProvisioningService } from '../../core/services/provisioning/port';
import type { AdapterContext } from '../adapter';
import { asOneSegment, dataOf, type NextcloudApi } from './api';
import { cutFromIds } from './listing';
import { refusal } from './replies';
import { UNKNOWN_GROUP } from './users';

const GROUP = '/ocs/v2.php/cloud/groups/{groupId}';

type GroupMethods = Pick<
  ProvisioningService,
  'listGroups' | 'createGroup' | 'membersOfGroup' | 'subadminsOfGroup' | 'deleteGroup'
>;

export function groupMethods(api: NextcloudApi, context: AdapterContext): GroupMethods {
  async function members(id: string, caller: UserCaller): Promise<string[]> {
    const client = api.as(caller, { 404: UNKNOWN_GROUP });
    const { users } = await dataOf(client.GET(GROUP, { params: decodedTwice(id) }));
    return users.map(String);
  }

  /** Clients written for Nextcloud escape an id twice. A group of the very name comes first. */
  async function meantBy(id: string, caller: UserCaller): Promise<string> {
    const unescaped = unescapeOnce(id);
    if (unescaped === id || unescaped === '.' || unescaped === '..') return id;
    try {
      await members(id, caller);
      return id;
    } catch (error) {
      if (isFailure(error, 'notFound')) return unescaped;
      throw error;
    }
  }

  return {
    listGroups(listing, caller) {
      const params = { query: { search: listing.search } };
      const load = async (): Promise<string[]> => {
        const { groups } = await dataOf(api.as(caller).GET('/ocs/v2.php/cloud/groups', { params }));
        return groups.map(String);
      };
      return cutFromIds(context, { name: 'groups', of: caller, load }, listing);
    },

    async createGroup({ id, displayName }, caller) {
      await api
        .as(caller, { 102: refusal('conflict', 'The group exists already.') })
        .POST('/ocs/v2.php/cloud/groups', { body: { groupid: id, displayname: displayName } });
    },

    membersOfGroup: async ({ id }, caller) => members(await meantBy(id, caller), caller),

    async subadminsOfGroup({ id }, caller) {
      const client = api.as(caller, { 101: UNKNOWN_GROUP });
      // This route alone takes a slash, and decodes only once.
      const params = { path: { groupId: id.split('/').map(asOneSegment).join('/') } };
      return (await dataOf(client.GET(`${GROUP}/subadmins`, { params }))).map(String);
    },

    async deleteGroup({ id }, caller) {
      const params = decodedTwice(await meantBy(id, caller));
      const mustStay = refusal('conflict', 'This group cannot be deleted.');
      await api.as(caller, { 101: UNKNOWN_GROUP, 102: mustStay }).DELETE(GROUP, { params });
    },
  };
}

/** For the two routes that decode an id twice. `groups/details` is a list, unless it is escaped. */
function decodedTwice(id: string): { path: { groupId: string } } {
  const escaped = asOneSegment(id.replace(/[%+]/g, encodeURIComponent));
  return { path: { groupId: escaped === 'details' ? '%64etails' : escaped } };
}

function unescapeOnce(id: string): string {
  try {
    return decodeURIComponent(id);
  } catch {
    return id;
  }
}
