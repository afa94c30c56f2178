import { addAccount } from '../../src/adapters/local/accounts/accounts';
import { ensureAdminGroup, grantRole } from '../../src/adapters/local/accounts/groups';
import { addKey } from '../../src/adapters/local/accounts/keys';
import { hashPassword } from '../../src/adapters/local/accounts/passwords';
import type { Change } from '../../src/adapters/local/community-context';
import { addForum as insertForum } from '../../src/adapters/local/forum/forums';
import { credit } from '../../src/adapters/local/people/balance';
import { EMBEDDED_REALM } from '../../src/config/backends';
import { openStorage } from '../../src/storage';

// These write to a gateway's store directly, before it starts or while it runs. They do not reach
// its cache, so call them before the reads that should see the result.

/** What `startGateway` gives. `config` tells the database. */
export interface StoreOwner {
  dataDir: string;
  config?: Record<string, unknown>;
}

export interface UserOptions {
  /** By default `NAME-password`. */
  password?: string;
  admin?: boolean;
  email?: string;
  displayName?: string;
  /** In hundredths of the currency. */
  balance?: number;
  /** For a backend whose entry has `realm`. */
  realm?: string;
}

export interface TestUser {
  id: string;
  password: string;
  key: string;
}

/** Makes a login take no time worth mentioning. */
const CHEAP_HASH = { N: 16, r: 8, p: 1 };

export function addUser(gateway: StoreOwner, id: string, options: UserOptions = {}) {
  return changeStore(gateway, (change) => insertUser(change, id, options));
}

/** As in `const { ann, root } = await addUsers(gateway, { ann: {}, root: { admin: true } })`. */
export function addUsers<Id extends string>(gateway: StoreOwner, users: Record<Id, UserOptions>) {
  return changeStore(gateway, async (change) => {
    const added: Record<string, TestUser> = {};
    for (const [id, options] of Object.entries<UserOptions>(users)) {
      added[id] = await insertUser(change, id, options);
    }
    return added as Record<Id, TestUser>;
  });
}

/** Gives the forum's id. */
export function addForum(gateway: StoreOwner, name: string, parentId?: string) {
  return changeStore(gateway, (change) => insertForum(change, { name, parentId }));
}

/** Runs one transaction on the store. */
export async function changeStore<T>(
  { dataDir, config }: StoreOwner,
  work: (change: Change) => Promise<T>,
) {
  const storage = await openStorage({ dataDir, database: config?.database as string | undefined });
  try {
    return await storage.transaction((trx) => work({ trx, touch: () => undefined }));
  } finally {
    await storage.close();
  }
}

async function insertUser(change: Change, id: string, options: UserOptions) {
  const { password = `${id}-password`, realm = EMBEDDED_REALM, email, displayName } = options;
  const passwordHash = await hashPassword(password, CHEAP_HASH);
  const personId = await addAccount(change, { realm, id }, { passwordHash, email, displayName });
  if (options.balance) await credit(change.trx, personId, options.balance);
  if (options.admin) {
    await grantRole(change, personId, 'group_members', await ensureAdminGroup(change, realm));
  }
  return { id, password, key: await addKey(change, personId) };
}

/** Stores `count` more rows like the one with this id. */
export function repeatRow(
  store: StoreOwner,
  table: 'build_accounts' | 'build_projects' | 'build_jobs' | 'comments',
  id: string,
  count: number,
) {
  return changeStore(store, async ({ trx }) => {
    const query = trx.selectFrom(table).selectAll().where('id', '=', Number(id));
    const row = { ...(await query.executeTakeFirstOrThrow()), id: undefined };
    await trx.insertInto(table).values(Array(count).fill(row)).execute();
  });
}
