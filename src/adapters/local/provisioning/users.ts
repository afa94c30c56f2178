import { OcsError } from '../../../core/errors';
import type { Account, CloudService } from '../../../core/services/cloud/port';
import type {
  NewUser,
  ProvisioningService,
  UserChange,
} from '../../../core/services/provisioning/port';
import type { Db } from '../../../storage';
import { findPerson } from '../../../storage/people';
import { contains, fold } from '../../../storage/queries';
import {
  type AccountChange,
  accountsIn,
  addAccount,
  requireAccount,
  setEnabled,
  type StoredAccount,
  updateAccount,
} from '../accounts/accounts';
import { grantRole, groupNamesOf } from '../accounts/groups';
import { hashPassword } from '../accounts/passwords';
import { parseQuota } from '../accounts/quota';
import { checkDisplayName, checkEmail, checkPassword, checkUserName } from '../accounts/rules';
import type { Community } from '../community-context';
import { uploadedBytes } from '../content/ownership';
import { deletePerson } from '../people/deletion';
import { filled } from '../rows';
import { limitOf, Manager } from './manager';

type UserMethods = Pick<
  ProvisioningService,
  'createUser' | 'listUsers' | 'getUser' | 'editUser' | 'setUserEnabled' | 'deleteUser'
>;

export function cloudService({ db }: Community): Pick<CloudService, 'user'> {
  return { user: async (_input, { user }) => describe(db, await requireAccount(db, user)) };
}

// Hashing is slow. So it follows a first look at the caller's rights, and precedes the transaction.
export function userMethods(community: Community): UserMethods {
  const { db } = community;
  return {
    async createUser(user, caller) {
      const { id, displayName, email, groups = [], subadminOf = [] } = user;
      checkMayCreate(await Manager.of(community, caller), user);
      const password = checkNewUser(user);
      const quota = parseQuota(user.quota ?? '', 'quota');
      const passwordHash = await hashPassword(password);

      await Manager.write(community, caller, async (manager, change) => {
        checkMayCreate(manager, user);
        const name = { realm: manager.realm, id };
        // A name without an account counts too: the new user must not come to own its data.
        if ((await findPerson(change.trx, name)) !== undefined) {
          throw new OcsError('conflict', `The user "${id}" already exists.`, { subject: 'userid' });
        }

        const personId = await addAccount(change, name, {
          passwordHash,
          displayName,
          email,
          quota,
        });
        for (const group of groups) {
          await grantRole(change, personId, 'group_members', await manager.group(group));
        }
        for (const group of subadminOf) {
          await grantRole(change, personId, 'group_subadmins', await manager.group(group));
        }
      });
    },

    async listUsers(listing, caller) {
      const manager = await Manager.of(community, caller);
      manager.mustBeAdminOrSubadmin();
      let found = accountsIn(db, manager.realm).clearSelect().select('user_id');
      if (!manager.isAdmin) {
        const members = db.selectFrom('group_members').where('group_id', 'in', manager.groupIds);
        found = found.where('people.id', 'in', members.select('person_id'));
      }
      if (listing.search) found = found.where(contains('search', fold(listing.search)));

      const accounts = await found
        .orderBy('user_key')
        .limit(limitOf(listing))
        .offset(listing.offset)
        .execute();
      return accounts.map(({ user_id }) => user_id);
    },

    async getUser({ id }, caller) {
      const manager = await Manager.of(community, caller);
      return describe(db, await manager.account(id));
    },

    async editUser(edit, caller) {
      await accountToEdit(await Manager.of(community, caller), edit);
      const fields = await fieldsFor(edit);
      await Manager.write(community, caller, async (manager, change) =>
        updateAccount(change, await accountToEdit(manager, edit), fields),
      );
    },

    setUserEnabled: ({ id, enabled }, caller) =>
      Manager.write(community, caller, async (manager, change) => {
        const account = await anotherAccount(manager, id, 'enable or disable');
        await setEnabled(change, account, enabled);
      }),

    deleteUser: ({ id }, caller) =>
      Manager.write(community, caller, async (manager, change) => {
        const { person_id, user_id } = await anotherAccount(manager, id, 'delete');
        await deletePerson(change, { id: person_id, user_id });
      }),
  };
}

async function describe(db: Db, account: StoredAccount): Promise<Account> {
  const { person_id: personId } = account;
  return {
    id: account.user_id,
    displayName: filled(account.display_name) ?? account.user_id,
    email: filled(account.email),
    enabled: account.status === 'active',
    quota: { used: await uploadedBytes(db, personId), limit: account.quota ?? undefined },
    groups: await groupNamesOf(db, personId, 'group_members'),
    subadminOf: await groupNamesOf(db, personId, 'group_subadmins'),
  };
}

function checkMayCreate(manager: Manager, { groups = [], subadminOf = [] }: NewUser): void {
  manager.mustBeAdminOrSubadmin();
  if (subadminOf.length > 0) manager.mustBeAdmin();
  if (!manager.isAdmin && groups.length === 0) {
    const message = 'A subadmin must put a new user into one of their groups.';
    throw new OcsError('missing', message, { subject: 'groups' });
  }
}

/** Gives the password. */
function checkNewUser({ id, password, displayName, email }: NewUser): string {
  checkUserName(id);
  if (displayName) checkDisplayName(displayName);
  if (email) checkEmail(email);
  if (password === undefined) {
    throw new OcsError('missing', 'The parameter password is missing.', { subject: 'password' });
  }
  checkPassword(password);
  return password;
}

async function accountToEdit(manager: Manager, { id, key }: UserChange): Promise<StoredAccount> {
  const account = await manager.account(id);
  if (key === 'quota' && manager.is(account) && !manager.isAdmin) {
    throw new OcsError('forbidden', 'You may not change your own quota.', { subject: 'key' });
  }
  return account;
}

async function anotherAccount(manager: Manager, id: string, deed: string): Promise<StoredAccount> {
  manager.mustBeAdminOrSubadmin();
  const account = await manager.account(id);
  if (manager.is(account)) throw new OcsError('invalid', `You cannot ${deed} yourself.`);
  return account;
}

async function fieldsFor({ key, value }: UserChange): Promise<AccountChange> {
  switch (key) {
    case 'password':
      checkPassword(value);
      return { password_hash: await hashPassword(value) };
    case 'email':
      if (value !== '') checkEmail(value, 'value');
      return { email: filled(value) ?? null };
    case 'quota':
      return { quota: parseQuota(value, 'value') };
    case 'display': // as ownCloud's clients spell it
    case 'displayname':
      checkDisplayName(value, 'value');
      return { display_name: filled(value) ?? null };
    default:
      throw new OcsError('invalid', 'The key must be email, quota, displayname or password.', {
        subject: 'key',
      });
  }
}
