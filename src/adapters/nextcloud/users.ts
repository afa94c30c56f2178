import type { UserCaller } from '../../core/caller';
import type { ProvisioningService } from '../../core/services/provisioning/port';
import type { AdapterContext } from '../adapter';
import { asOneSegment, dataOf, type NextcloudApi } from './api';
import { toAccount } from './cloud';
import { cutFromIds } from './listing';
import { refusal, type Refusals } from './replies';

export const UNKNOWN_USER = refusal('notFound', 'There is no such user.', 'user');
export const UNKNOWN_GROUP = refusal('notFound', 'There is no such group.', 'group');

/** Nextcloud does not tell the two cases apart. */
export const UNSEEN_USER = refusal('notFound', 'There is no such user, or none of yours.', 'user');

/** Below `cloud/users/` these name lists. Routes heed letter case, and user ids do not. */
const NAMES_OF_LISTS = ['details', 'disabled', 'recent'];

const CREATE_REFUSALS: Refusals = {
  101: refusal('invalid', 'Nextcloud refused the id or the password.', 'userid'),
  102: refusal('conflict', 'The user exists already.'),
  104: UNKNOWN_GROUP,
  105: refusal('forbidden', 'You may not add users to this group.', 'group'),
  106: refusal('missing', 'A subadmin must name a group for the user.', 'groups'),
  107: refusal('invalid', 'The password is too weak.', 'password'),
  108: refusal('missing', 'A password or an email address is needed.', 'password'),
  109: UNKNOWN_GROUP,
};

const EDIT_REFUSALS: Refusals = {
  101: refusal('invalid', 'Nextcloud refused the value.', 'value'),
  107: refusal('invalid', 'The password is too weak.', 'password'),
  113: refusal('invalid', 'The key is unknown, or not yours to change.', 'key'),
  998: UNSEEN_USER,
};

const NOT_ONESELF: Refusals = {
  101: refusal('invalid', 'This cannot be done to that user, or to oneself.'),
  998: UNSEEN_USER,
};

type UserMethods = Pick<
  ProvisioningService,
  | 'createUser'
  | 'listUsers'
  | 'getUser'
  | 'editUser'
  | 'setUserEnabled'
  | 'resendWelcome'
  | 'deleteUser'
>;

export function userMethods(api: NextcloudApi, context: AdapterContext): UserMethods {
  async function userIds(search: string | undefined, caller: UserCaller): Promise<string[]> {
    const params = { query: { search } };
    const { users } = await dataOf(api.as(caller).GET('/ocs/v2.php/cloud/users', { params }));
    if (!users.some(isGarbled)) return users.map(String);

    const details = await dataOf(api.as(caller).GET('/ocs/v2.php/cloud/users/details', { params }));
    return Object.values(details.users).map(({ id }) => id);
  }

  return {
    async createUser({ id, subadminOf, ...rest }, caller) {
      const body = { userid: id, subadmin: subadminOf, ...rest };
      await api.as(caller, CREATE_REFUSALS).POST('/ocs/v2.php/cloud/users', { body });
    },

    listUsers(listing, caller) {
      const load = (): Promise<string[]> => userIds(listing.search, caller);
      return cutFromIds(context, { name: 'users', of: caller, load }, listing);
    },

    async getUser({ id }, caller) {
      const forbidden = refusal('forbidden', "You may not see this user's account.", 'user');
      const client = api.as(caller, { 404: UNKNOWN_USER, 998: forbidden });
      const params = ofUser(NAMES_OF_LISTS.includes(id) ? id.toUpperCase() : id);
      return toAccount(await dataOf(client.GET('/ocs/v2.php/cloud/users/{userId}', { params })));
    },

    async editUser({ id, key, value }, caller) {
      await setField(api, caller, { id, key, value });
    },

    async setUserEnabled({ id, enabled }, caller) {
      const path = `/ocs/v2.php/cloud/users/{userId}/${enabled ? 'enable' : 'disable'}` as const;
      await api.as(caller, NOT_ONESELF).PUT(path, { params: ofUser(id) });
    },

    async resendWelcome({ id }, caller) {
      const unsent = refusal('conflict', 'The mail could not be sent.');
      await api
        .as(caller, { 102: unsent, 998: UNSEEN_USER })
        .POST('/ocs/v2.php/cloud/users/{userId}/welcome', { params: ofUser(id) });
    },

    async deleteUser({ id }, caller) {
      await api
        .as(caller, NOT_ONESELF)
        .DELETE('/ocs/v2.php/cloud/users/{userId}', { params: ofUser(id) });
    },
  };
}

export async function setField(
  api: NextcloudApi,
  caller: UserCaller,
  { id, ...body }: { id: string; key: string; value: string },
): Promise<void> {
  await api
    .as(caller, EDIT_REFUSALS)
    .PUT('/ocs/v2.php/cloud/users/{userId}', { params: ofUser(id), body });
}

export function ofUser(userId: string): { path: { userId: string } } {
  return { path: { userId: asOneSegment(userId) } };
}

/** In a subadmin's list, ids of digits are renumbered from 0. A long one loses digits in JSON. */
function isGarbled(id: string | number): boolean {
  return typeof id === 'number' && (id === 0 || !Number.isSafeInteger(id));
}
