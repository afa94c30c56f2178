import type { Selectable, SelectQueryBuilder, Updateable } from 'kysely';
import { OcsError } from '../../../core/errors';
import { ActivityType } from '../../../core/services/activity/port';
import { activityFeeds } from '../../../core/services/activity/topics';
import { personSearches, profiles } from '../../../core/services/person/topics';
import { loginsOf, refusedLogins, topic } from '../../../core/topics';
import type { Db, Tables } from '../../../storage';
import { ensurePerson, type PersonName, userKey } from '../../../storage/people';
import { searchText } from '../../../storage/queries';
import type { AccountStatus } from '../../../storage/tables/community';
import { recordActivity } from '../activity/record';
import type { Change } from '../community-context';
import { noSuch } from '../rows';

export type StoredAccount = Selectable<Tables['accounts']> &
  Pick<Selectable<Tables['people']>, 'user_id' | 'balance'>;

export interface NewAccount {
  passwordHash: string;
  status?: AccountStatus;
  email?: string;
  displayName?: string;
  quota?: number | null;
  confirmationHash?: string;
}

export type AccountChange = Pick<
  Updateable<Tables['accounts']>,
  'password_hash' | 'status' | 'email' | 'display_name' | 'quota'
>;

/** Of accounts that have registered and cannot be used yet. Nobody sees their profiles. */
export const PENDING: readonly AccountStatus[] = ['unconfirmed', 'unapproved'];

/** All that shows accounts and groups. */
export const ACCOUNT_TOPICS = [topic('provisioning'), topic('cloud')];

export function accountsIn(
  db: Db,
  realm: string,
): SelectQueryBuilder<Tables, 'accounts' | 'people', StoredAccount> {
  return db
    .selectFrom('accounts')
    .innerJoin('people', 'people.id', 'accounts.person_id')
    .selectAll('accounts')
    .select(['people.user_id', 'people.balance'])
    .where('people.realm', '=', realm);
}

export function findAccount(db: Db, { realm, id }: PersonName): Promise<StoredAccount | undefined> {
  return accountsIn(db, realm).where('people.user_key', '=', userKey(id)).executeTakeFirst();
}

export async function requireAccount(db: Db, name: PersonName): Promise<StoredAccount> {
  const account = await findAccount(db, name);
  if (!account) throw noSuch('user', name.id)();
  return account;
}

/** Gives the `people.id`. What is already stored under the name becomes the account's. */
export async function addAccount(
  change: Change,
  name: PersonName,
  { passwordHash, status = 'active', email, displayName, quota, confirmationHash }: NewAccount,
): Promise<number> {
  const { trx, touch } = change;
  if (await findAccount(trx, name)) {
    throw new OcsError('conflict', `The user "${name.id}" already exists.`, { subject: 'userid' });
  }

  const personId = await ensurePerson(trx, name);
  await trx
    .insertInto('accounts')
    .values({
      person_id: personId,
      password_hash: passwordHash,
      status,
      email,
      email_key: email?.toLowerCase(),
      display_name: displayName,
      quota,
      confirmation_hash: confirmationHash,
      created: Date.now(),
      search: searchText(name.id, displayName, email),
    })
    .execute();
  touch(...ACCOUNT_TOPICS);
  if (!PENDING.includes(status)) await welcome(change, personId);
  return personId;
}

export async function updateAccount(
  change: Change,
  account: StoredAccount,
  fields: AccountChange,
): Promise<void> {
  const { email, display_name, status } = { ...account, ...fields };
  await change.trx
    .updateTable('accounts')
    .set({
      ...fields,
      email_key: email?.toLowerCase() ?? null,
      confirmation_hash: status === 'unconfirmed' ? undefined : null,
      search: searchText(account.user_id, display_name, email),
    })
    .where('person_id', '=', account.person_id)
    .execute();

  change.touch(...ACCOUNT_TOPICS, loginsOf(account.user_id));
  if (fields.password_hash ?? fields.status) change.touch(refusedLogins);
  if (PENDING.includes(account.status) && !PENDING.includes(status)) {
    await welcome(change, account.person_id);
  }
}

/** Enabling also admits an account that waits. Disabling leaves such an account waiting. */
export async function setEnabled(
  change: Change,
  account: StoredAccount,
  enabled: boolean,
): Promise<void> {
  if (!enabled && PENDING.includes(account.status)) return;
  await updateAccount(change, account, { status: enabled ? 'active' : 'disabled' });
}

async function welcome({ trx, touch }: Change, personId: number): Promise<void> {
  await recordActivity(trx, { personId, type: ActivityType.registered });
  touch(refusedLogins, profiles, personSearches, activityFeeds);
}
