import { OcsError } from '../../../core/errors';
import { ActivityType } from '../../../core/services/activity/port';
import { activityFeeds } from '../../../core/services/activity/topics';
import type { Db } from '../../../storage';
import { userKey } from '../../../storage/people';
import { type DeedType, recordActivity } from '../activity/record';
import type { Change } from '../community-context';
import { noSuch } from '../rows';
import { ACCOUNT_TOPICS } from './accounts';
import { ADMIN_GROUP } from './rights';
import { checkGroupName } from './rules';

export interface Group {
  id: number;
  name: string;
}

/** The table that lists who has the role. */
export type Role = 'group_members' | 'group_subadmins';

export function isAdminGroup({ name }: Group): boolean {
  return userKey(name) === ADMIN_GROUP;
}

export function findGroup(db: Db, realm: string, name: string): Promise<Group | undefined> {
  return db
    .selectFrom('user_groups')
    .select(['id', 'name'])
    .where('realm', '=', realm)
    .where('name_key', '=', userKey(name))
    .executeTakeFirst();
}

export async function requireGroup(db: Db, realm: string, name: string): Promise<Group> {
  const group = await findGroup(db, realm, name);
  if (!group) throw noSuch('group', name)();
  return group;
}

export async function addGroup(change: Change, realm: string, name: string): Promise<Group> {
  checkGroupName(name);
  if (await findGroup(change.trx, realm, name)) {
    throw new OcsError('conflict', `The group "${name}" already exists.`);
  }

  change.touch(...ACCOUNT_TOPICS);
  return change.trx
    .insertInto('user_groups')
    .values({ realm, name, name_key: userKey(name) })
    .returning(['id', 'name'])
    .executeTakeFirstOrThrow();
}

/** A realm gets this group with its first administrator. */
export async function ensureAdminGroup(change: Change, realm: string): Promise<Group> {
  const group = await findGroup(change.trx, realm, ADMIN_GROUP);
  return group ?? addGroup(change, realm, ADMIN_GROUP);
}

export function groupsOf(db: Db, personId: number, role: Role): Promise<Group[]> {
  const groupIds = db.selectFrom(role).select('group_id').where('person_id', '=', personId);
  return db
    .selectFrom('user_groups')
    .select(['id', 'name'])
    .where('id', 'in', groupIds)
    .orderBy('name_key')
    .execute();
}

export async function groupNamesOf(db: Db, personId: number, role: Role): Promise<string[]> {
  return (await groupsOf(db, personId, role)).map(({ name }) => name);
}

export async function userIdsIn(db: Db, group: Group, role: Role): Promise<string[]> {
  const personIds = db.selectFrom(role).select('person_id').where('group_id', '=', group.id);
  const people = await db
    .selectFrom('people')
    .select('user_id')
    .where('id', 'in', personIds)
    .orderBy('user_key')
    .execute();
  return people.map(({ user_id }) => user_id);
}

/** A repeat changes nothing. */
export async function grantRole(
  change: Change,
  personId: number,
  role: Role,
  group: Group,
): Promise<void> {
  if (role === 'group_subadmins' && isAdminGroup(group)) {
    throw new OcsError('conflict', `The group "${ADMIN_GROUP}" can have no subadmins.`);
  }

  const { numInsertedOrUpdatedRows: added } = await change.trx
    .insertInto(role)
    .values({ group_id: group.id, person_id: personId })
    .onConflict((conflict) => conflict.doNothing())
    .executeTakeFirstOrThrow();
  change.touch(...ACCOUNT_TOPICS);
  if (added && role === 'group_members') {
    await recordGroupDeed(change, personId, ActivityType.groupJoined, group);
  }
}

/** Gives false where the person did not have the role. */
export async function revokeRole(
  change: Change,
  personId: number,
  role: Role,
  group: Group,
): Promise<boolean> {
  const { numDeletedRows } = await change.trx
    .deleteFrom(role)
    .where('group_id', '=', group.id)
    .where('person_id', '=', personId)
    .executeTakeFirstOrThrow();
  if (numDeletedRows === 0n) return false;

  change.touch(...ACCOUNT_TOPICS);
  if (role === 'group_members') {
    await recordGroupDeed(change, personId, ActivityType.groupLeft, group);
  }
  return true;
}

/** Friends do not see it, as they may not read a person's groups. */
export async function recordGroupDeed(
  { trx, touch }: Change,
  personId: number,
  type: DeedType,
  group: Group,
): Promise<void> {
  await recordActivity(trx, { personId, type, about: group.name, onlyForId: personId });
  touch(activityFeeds);
}
