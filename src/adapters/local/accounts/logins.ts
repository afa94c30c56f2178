import type { Authenticator } from '../../../core/backend';
import type { Credentials } from '../../../core/caller';
import type { Community } from '../community-context';
import { findAccount, type StoredAccount } from './accounts';
import { accountWithKey } from './keys';
import { verifyPassword } from './passwords';

export function authenticator({ db, context: { realm } }: Community): Authenticator {
  async function accountFor(credentials: Credentials): Promise<StoredAccount | undefined> {
    if (credentials.kind !== 'password') return accountWithKey(db, realm, credentials.secret);

    const name = { realm, id: credentials.login.normalize('NFC') };
    const hash = (await findAccount(db, name))?.password_hash;
    if (!(await verifyPassword(credentials.secret, hash))) return undefined;

    // The account may have been changed while the check waited for its turn.
    const account = await findAccount(db, name);
    return account?.password_hash === hash ? account : undefined;
  }

  return {
    accepts: ['password', 'key'],
    async check(credentials) {
      const account = await accountFor(credentials);
      if (account?.status !== 'active') return undefined;
      return { id: account.user_id, displayName: account.display_name ?? undefined };
    },
  };
}
