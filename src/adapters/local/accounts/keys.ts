import { OcsError } from '../../../core/errors';
import { loginsOf } from '../../../core/topics';
import type { Db } from '../../../storage';
import { rowId } from '../../../storage/queries';
import type { Change } from '../community-context';
import { checkLength, MAX_KEY_LENGTH } from '../limits';
import { noSuch } from '../rows';
import { accountsIn, type StoredAccount } from './accounts';
import { hashToken, newToken } from './tokens';

const MAX_KEYS = 100;
/** Lets people and secret scanners tell what a key is. */
const KEY_PREFIX = 'ocs_';

export interface KeyInfo {
  id: number;
  label: string;
  created: number;
}

/** Gives the key, which is not stored. */
export async function addKey({ trx }: Change, personId: number, label = ''): Promise<string> {
  checkLength('label', label, MAX_KEY_LENGTH);
  if ((await keysOf(trx, personId)).length >= MAX_KEYS) {
    throw new OcsError('tooLarge', `A user may have ${MAX_KEYS} API keys. Revoke some first.`);
  }

  const key = KEY_PREFIX + newToken();
  await trx
    .insertInto('api_keys')
    .values({ person_id: personId, hash: hashToken(key), label, created: Date.now() })
    .execute();
  return key;
}

export function keysOf(db: Db, personId: number): Promise<KeyInfo[]> {
  return db
    .selectFrom('api_keys')
    .select(['id', 'label', 'created'])
    .where('person_id', '=', personId)
    .orderBy('id')
    .execute();
}

/** Without `keyId`, all of the account's. Gives how many were revoked. */
export async function revokeKeys(
  { trx, touch }: Change,
  account: StoredAccount,
  keyId?: string,
): Promise<number> {
  let keys = trx.deleteFrom('api_keys').where('person_id', '=', account.person_id);
  if (keyId !== undefined) keys = keys.where('id', '=', rowId(keyId));

  const revoked = Number((await keys.executeTakeFirstOrThrow()).numDeletedRows);
  if (keyId !== undefined && revoked === 0) throw noSuch('key', keyId)();
  touch(loginsOf(account.user_id));
  return revoked;
}

export function accountWithKey(
  db: Db,
  realm: string,
  key: string,
): Promise<StoredAccount | undefined> {
  const owner = db.selectFrom('api_keys').select('person_id').where('hash', '=', hashToken(key));
  return accountsIn(db, realm).where('accounts.person_id', '=', owner).executeTakeFirst();
}
