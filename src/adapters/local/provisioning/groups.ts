import { OcsError } from '../../../core/errors';
import { ActivityType } from '../../../core/services/activity/port';
import type { ProvisioningService } from '../../../core/services/provisioning/port';
import { userKey } from '../../../storage/people';
import { contains } from '../../../storage/queries';
import { addGroup, isAdminGroup, recordGroupDeed, userIdsIn } from '../accounts/groups';
import type { Community } from '../community-context';
import { limitOf, Manager } from './manager';

type GroupMethods = Pick<
  ProvisioningService,
  'listGroups' | 'createGroup' | 'membersOfGroup' | 'subadminsOfGroup' | 'deleteGroup'
>;

export function groupMethods(community: Community): GroupMethods {
  const { db } = community;
  return {
    async listGroups(listing, caller) {
      const manager = await Manager.of(community, caller);
      manager.mustBeAdminOrSubadmin();
      let found = db.selectFrom('user_groups').select('name').where('realm', '=', manager.realm);
      if (!manager.isAdmin) found = found.where('id', 'in', manager.groupIds);
      if (listing.search) found = found.where(contains('name_key', userKey(listing.search)));

      const groups = await found
        .orderBy('name_key')
        .limit(limitOf(listing))
        .offset(listing.offset)
        .execute();
      return groups.map(({ name }) => name);
    },

    createGroup: ({ id }, caller) =>
      Manager.write(community, caller, async (manager, change) => {
        manager.mustBeAdmin();
        const group = await addGroup(change, manager.realm, id);
        await recordGroupDeed(change, manager.personId, ActivityType.groupCreated, group);
      }),

    async membersOfGroup({ id }, caller) {
      const manager = await Manager.of(community, caller);
      return userIdsIn(db, await manager.group(id), 'group_members');
    },

    async subadminsOfGroup({ id }, caller) {
      const manager = await Manager.of(community, caller);
      manager.mustBeAdmin();
      return userIdsIn(db, await manager.group(id), 'group_subadmins');
    },

    deleteGroup: ({ id }, caller) =>
      Manager.write(community, caller, async (manager, { trx }) => {
        manager.mustBeAdmin();
        const group = await manager.group(id);
        if (isAdminGroup(group)) {
          throw new OcsError('conflict', `The group "${group.name}" cannot be deleted.`);
        }
        await trx.deleteFrom('user_groups').where('id', '=', group.id).execute();
      }),
  };
}
