import type { UserCaller } from '../../../core/caller';
import { OcsError } from '../../../core/errors';
import type { Listing } from '../../../core/services/provisioning/port';
import type { Db } from '../../../storage';
import { findAccount, requireAccount, type StoredAccount } from '../accounts/accounts';
import { type Group, groupsOf, isAdminGroup, requireGroup } from '../accounts/groups';
import type { Change, Community } from '../community-context';
import { noSuch } from '../rows';

/** A caller of provisioning, with what they may do. */
export class Manager {
  private constructor(
    private readonly db: Db,
    readonly realm: string,
    readonly personId: number,
    readonly isAdmin: boolean,
    /** The ids of the groups that they are a subadmin of. */
    readonly groupIds: number[],
  ) {}

  static async of(community: Community, caller: UserCaller, db = community.db): Promise<Manager> {
    if (community.context.backendOf(caller.providerId, 'auth')?.embedded !== true) {
      throw new OcsError('unsupported', "This provider's accounts are managed elsewhere.");
    }
    const account = await findAccount(db, caller.user);
    if (account?.status !== 'active') {
      throw new OcsError('unauthenticated', 'Your account is no longer active.');
    }

    const { person_id: personId } = account;
    const isAdmin = (await groupsOf(db, personId, 'group_members')).some(isAdminGroup);
    const groupIds = (await groupsOf(db, personId, 'group_subadmins')).map(({ id }) => id);
    return new Manager(db, caller.user.realm, personId, isAdmin, groupIds);
  }

  /** Rights are read within the transaction, so that two administrators cannot oust each other. */
  static write(
    community: Community,
    caller: UserCaller,
    work: (manager: Manager, change: Change) => Promise<unknown>,
  ): Promise<void> {
    return community.write(async (change) => {
      await work(await Manager.of(community, caller, change.trx), change);
    });
  }

  is(account: StoredAccount): boolean {
    return account.person_id === this.personId;
  }

  mustBeAdmin(): void {
    if (!this.isAdmin) throw new OcsError('forbidden', 'Only an administrator may do this.');
  }

  mustBeAdminOrSubadmin(): void {
    if (this.isAdmin || this.groupIds.length > 0) return;
    throw new OcsError('forbidden', 'Only an administrator or a subadmin may do this.');
  }

  /** The account, if it is their own or in their charge. */
  async account(id: string): Promise<StoredAccount> {
    const name = { realm: this.realm, id };
    if (this.isAdmin) return requireAccount(this.db, name);

    const account = await findAccount(this.db, name);
    if (account && (this.is(account) || (await this.isSubadminOver(account)))) return account;
    if (!account && this.groupIds.length > 0) throw noSuch('user', id)();
    throw new OcsError('forbidden', `You may not manage the user "${id}".`, { subject: 'user' });
  }

  /** The group, if it is in their charge. */
  async group(name: string): Promise<Group> {
    this.mustBeAdminOrSubadmin();
    const group = await requireGroup(this.db, this.realm, name);
    if (this.isAdmin || this.groupIds.includes(group.id)) return group;
    throw new OcsError('forbidden', `You may not manage the group "${name}".`, {
      subject: 'group',
    });
  }

  /** Whoever sets a password gains that account's rights, so it must have none beyond theirs. */
  private async isSubadminOver({ person_id }: StoredAccount): Promise<boolean> {
    const isOwn = ({ id }: Group): boolean => this.groupIds.includes(id);
    const memberOf = await groupsOf(this.db, person_id, 'group_members');
    const subadminOf = await groupsOf(this.db, person_id, 'group_subadmins');
    return memberOf.some(isOwn) && !memberOf.some(isAdminGroup) && subadminOf.every(isOwn);
  }
}

/** SQLite takes no offset without a limit. */
export function limitOf({ limit }: Listing): number {
  return limit ?? Number.MAX_SAFE_INTEGER;
}
