import { OcsError } from '../../../core/errors';
import type { MembershipMethods } from '../../../core/services/provisioning/port';
import { grantRole, groupNamesOf, isAdminGroup, revokeRole } from '../accounts/groups';
import type { Community } from '../community-context';
import { Manager } from './manager';

export function membershipMethods(community: Community): MembershipMethods {
  const { db } = community;
  return {
    async groupsOfUser({ id }, caller) {
      const manager = await Manager.of(community, caller);
      return groupNamesOf(db, (await manager.account(id)).person_id, 'group_members');
    },

    // A subadmin who could add anyone to their group could then set anyone's password.
    addToGroup: ({ userId, groupId }, caller) =>
      Manager.write(community, caller, async (manager, change) => {
        const group = await manager.group(groupId);
        const account = await manager.account(userId);
        await grantRole(change, account.person_id, 'group_members', group);
      }),

    removeFromGroup: ({ userId, groupId }, caller) =>
      Manager.write(community, caller, async (manager, change) => {
        const group = await manager.group(groupId);
        const account = await manager.account(userId);
        if (manager.is(account) && isAdminGroup(group)) {
          throw new OcsError('conflict', `You cannot leave the group "${group.name}" yourself.`);
        }
        await revokeRole(change, account.person_id, 'group_members', group);
      }),

    async subadminGroupsOfUser({ id }, caller) {
      const manager = await Manager.of(community, caller);
      manager.mustBeAdmin();
      return groupNamesOf(db, (await manager.account(id)).person_id, 'group_subadmins');
    },

    promoteSubadmin: ({ userId, groupId }, caller) =>
      Manager.write(community, caller, async (manager, change) => {
        manager.mustBeAdmin();
        const account = await manager.account(userId);
        await grantRole(change, account.person_id, 'group_subadmins', await manager.group(groupId));
      }),

    demoteSubadmin: ({ userId, groupId }, caller) =>
      Manager.write(community, caller, async (manager, change) => {
        manager.mustBeAdmin();
        const account = await manager.account(userId);
        const group = await manager.group(groupId);
        if (!(await revokeRole(change, account.person_id, 'group_subadmins', group))) {
          throw new OcsError('conflict', `"${userId}" is no subadmin of "${groupId}".`);
        }
      }),
  };
}
