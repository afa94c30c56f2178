import type { Membership, MembershipMethods } from '../../core/services/provisioning/port';
import { dataOf, type NextcloudApi } from './api';
import { refusal, type Refusals } from './replies';
import { ofUser, UNKNOWN_GROUP, UNKNOWN_USER, UNSEEN_USER } from './users';

const GROUPS = '/ocs/v2.php/cloud/users/{userId}/groups';
const SUBADMINS = '/ocs/v2.php/cloud/users/{userId}/subadmins';

const MEMBER_REFUSALS: Refusals = {
  102: UNKNOWN_GROUP,
  103: UNKNOWN_USER,
  104: refusal('forbidden', 'You may not change the members of this group.', 'group'),
  105: refusal('conflict', 'The user must stay in this group.'),
};

const PROMOTE_REFUSALS: Refusals = {
  101: UNKNOWN_USER,
  102: UNKNOWN_GROUP,
  103: refusal('conflict', 'This group can have no subadmins.'),
};

const DEMOTE_REFUSALS: Refusals = {
  101: refusal('notFound', 'There is no such user or group.'),
  102: refusal('conflict', 'The user is no subadmin of this group.'),
};

export function membershipMethods(api: NextcloudApi): MembershipMethods {
  return {
    async groupsOfUser({ id }, caller) {
      const client = api.as(caller, { 998: UNSEEN_USER });
      const { groups } = await dataOf(client.GET(GROUPS, { params: ofUser(id) }));
      return groups.map(String);
    },

    async addToGroup(membership, caller) {
      await api.as(caller, MEMBER_REFUSALS).POST(GROUPS, inBody(membership));
    },

    async removeFromGroup(membership, caller) {
      await api.as(caller, MEMBER_REFUSALS).DELETE(GROUPS, inQuery(membership));
    },

    async subadminGroupsOfUser({ id }, caller) {
      const client = api.as(caller, { 404: UNKNOWN_USER, 998: UNSEEN_USER });
      return (await dataOf(client.GET(SUBADMINS, { params: ofUser(id) }))).map(String);
    },

    async promoteSubadmin(membership, caller) {
      await api.as(caller, PROMOTE_REFUSALS).POST(SUBADMINS, inBody(membership));
    },

    async demoteSubadmin(membership, caller) {
      await api.as(caller, DEMOTE_REFUSALS).DELETE(SUBADMINS, inQuery(membership));
    },
  };
}

type UserParameters = ReturnType<typeof ofUser>;

interface GroupParameter {
  groupid: string;
}

function inBody({ userId, groupId }: Membership): { params: UserParameters; body: GroupParameter } {
  return { params: ofUser(userId), body: { groupid: groupId } };
}

function inQuery({ userId, groupId }: Membership): {
  params: UserParameters & { query: GroupParameter };
} {
  return { params: { ...ofUser(userId), query: { groupid: groupId } } };
}
