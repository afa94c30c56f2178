import type { Selectable } from 'kysely';
import type { User } from '../../core/caller';
import { OcsError } from '../../core/errors';
import type { BuildService, RemoteAccount } from '../../core/services/buildservice/port';
import type { Tables } from '../../storage';
import { ensurePerson } from '../../storage/people';
import { rowId } from '../../storage/queries';
import { type Instance, ownerOf } from './instance';
import { publisherIds } from './publishers';
import { type ObsApi, Refusal } from './remote/api';

export const MAX_ACCOUNTS = 100;

/** It becomes part of an OBS project's name. */
const OBS_LOGIN = /^([a-z\d][\w.+-]{0,99})?$/i;

type AccountRow = Selectable<Tables['build_accounts']>;

type AccountMethods = Pick<
  BuildService,
  'listAccounts' | 'addAccount' | 'editAccount' | 'getAccount' | 'removeAccount'
>;

export function accountMethods(instance: Instance): AccountMethods {
  const { storage } = instance;
  return {
    listAccounts: async (_input, { user }) => (await accountsOf(instance, user)).map(toAccount),

    getAccount: async ({ id }, { user }) => toAccount(await findAccount(instance, user, id)),

    async addAccount({ kind, serviceId, data = '', login = '', password }, { user, providerId }) {
      const knownIds =
        kind === 'service'
          ? [String(instance.id), instance.context.name]
          : publisherIds(instance, providerId);
      if (!knownIds.includes(serviceId)) throw unknownService(serviceId);
      if (kind === 'service') checkLogin(login);

      return storage.transaction(async (trx) => {
        const owner = { service_id: instance.id, person_id: await ensurePerson(trx, user) };
        const others = await trx
          .selectFrom('build_accounts')
          .select('id')
          .where((row) => row.and(owner))
          .execute();
        if (others.length >= MAX_ACCOUNTS) {
          throw new OcsError('tooLarge', `A user can have ${MAX_ACCOUNTS} remote accounts.`);
        }
        const publisher_id = kind === 'publisher' ? serviceId : null;
        const added = await trx
          .insertInto('build_accounts')
          .values({
            ...owner,
            publisher_id,
            data,
            login,
            sealed_password: seal(instance, password),
          })
          .returning('id')
          .executeTakeFirstOrThrow();
        return { id: String(added.id) };
      });
    },

    async editAccount({ id, data, login, password }, { user }) {
      const account = await findAccount(instance, user, id);
      if (account.publisher_id === null) checkLogin(login);
      if ((data ?? login ?? password) === undefined) return;

      await storage.db
        .updateTable('build_accounts')
        .set({ data, login, sealed_password: seal(instance, password) })
        .where('id', '=', account.id)
        .execute();
    },

    async removeAccount({ id }, { user }) {
      const account = await findAccount(instance, user, id);
      await storage.db.deleteFrom('build_accounts').where('id', '=', account.id).execute();
    },
  };
}

/** Oldest first. */
export async function accountsOf(instance: Instance, user: User): Promise<AccountRow[]> {
  const owner = await ownerOf(instance, user);
  return instance.storage.db
    .selectFrom('build_accounts')
    .selectAll()
    .where((row) => row.and(owner))
    .orderBy('id')
    .execute();
}

/**
 * OBS as this user: with their newest account of `preferredLogin`, or else their newest. Without
 * an account the calls are anonymous, which an OBS backend that has no frontend accepts.
 */
export async function obsFor(instance: Instance, user: User, preferredLogin = ''): Promise<ObsApi> {
  const accounts = (await accountsOf(instance, user)).filter(
    ({ publisher_id, login }) => publisher_id === null && login !== '',
  );
  const account = accounts.findLast(({ login }) => login === preferredLogin) ?? accounts.at(-1);
  if (!account) return instance.obs;

  const { login, sealed_password: sealed } = account;
  const password =
    sealed === null ? '' : instance.context.secrets.unseal(purpose(instance), sealed);
  if (password === undefined) {
    const cause = "the gateway's secret or the address of OBS has changed";
    throw new Refusal(401, `Enter the password of your remote account again: ${cause}.`);
  }
  return instance.obs.as({ login, password });
}

/** A password opens only for the host that it was given for. */
function purpose({ options }: Instance): string {
  return `remote password for ${new URL(options.url).hostname}`;
}

function seal(instance: Instance, password: string | undefined): string | undefined {
  return password && instance.context.secrets.seal(purpose(instance), password);
}

async function findAccount(instance: Instance, user: User, id: string): Promise<AccountRow> {
  const account = (await accountsOf(instance, user)).find((row) => row.id === rowId(id));
  if (account) return account;
  throw new OcsError('notFound', 'There is no such remote account.', { subject: 'account' });
}

function checkLogin(login = ''): void {
  if (OBS_LOGIN.test(login)) return;
  const message = 'An OBS login has up to 100 letters, digits and ".+_-", and starts with no sign.';
  throw new OcsError('invalid', message, { subject: 'login' });
}

function unknownService(id: string): OcsError {
  return /^-?\d+$/.test(id)
    ? new OcsError('notFound', 'There is no such service.', { subject: 'service' })
    : new OcsError('invalid', 'The parameter typeid must be the id of a service.', {
        subject: 'typeid',
      });
}

function toAccount({ id, service_id, publisher_id, data, login }: AccountRow): RemoteAccount {
  return {
    id: String(id),
    kind: publisher_id === null ? 'service' : 'publisher',
    serviceId: publisher_id ?? String(service_id),
    data,
    login,
  };
}
