import type { Privacy } from '../../../core/services/person/port';
import type { Db } from '../../../storage';
import type { AccountStatus } from '../../../storage/tables/community';
import { findGroup, userIdsIn } from '../accounts/groups';
import { ADMIN_GROUP } from '../accounts/rights';

export interface RosterEntry {
  userId: string;
  /** Null where another backend checks the login. */
  status: AccountStatus | null;
  email: string | null;
  isAdmin: boolean;
  privacy: Privacy;
  balance: number;
}

/** Everyone of a realm who has an account or data here, for the operator. */
export async function rosterOf(db: Db, realm: string): Promise<RosterEntry[]> {
  const adminGroup = await findGroup(db, realm, ADMIN_GROUP);
  const admins = new Set(adminGroup && (await userIdsIn(db, adminGroup, 'group_members')));
  const rows = await db
    .selectFrom('people')
    .leftJoin('accounts', 'accounts.person_id', 'people.id')
    .leftJoin('profiles', 'profiles.person_id', 'people.id')
    .select(['user_id as userId', 'status', 'email', 'privacy', 'balance'])
    .where('realm', '=', realm)
    .orderBy('user_key')
    .execute();
  return rows.map((row) => ({
    ...row,
    isAdmin: admins.has(row.userId),
    privacy: row.privacy ?? 0,
  }));
}
