import type { User } from '../../core/caller';
import type { AdapterContext } from '../adapter';
import type { DiscourseApi, Identity } from './api';
import { accountOf, type Session } from './logins';
import type { DiscourseOptions } from './options';
import { isSameUser } from './ids';

/** Other letters have look-alikes that Discourse's case folding would make one user. */
const ASCII_USERNAME = /^\w[\w.-]{0,59}$/;
/** How long someone who was just made staff may still be acted for. */
const ACCOUNT_TTL_MS = 60_000;

type Settings = NonNullable<DiscourseOptions['impersonate']>;

/** Acting, with the operator's key, for a user whom another backend has proved. */
export class Impersonation {
  constructor(
    private readonly api: DiscourseApi,
    private readonly settings: Settings,
    private readonly context: AdapterContext,
  ) {}

  identityOf(username: string): Identity {
    return {
      name: username.toLowerCase(),
      keyName: 'admin keys',
      headers: { 'api-key': this.settings.apiKey, 'api-username': username },
    };
  }

  /** The account of the same name, where there is one that may be acted for. */
  async sessionFor({ id, realm }: User): Promise<Session | undefined> {
    if (!this.settings.realms.includes(realm) || !ASCII_USERNAME.test(id)) return undefined;

    const { account } = await this.context.remember(
      { key: ['account', id.toLowerCase()], dependsOn: [], ttlMs: ACCOUNT_TTL_MS },
      async () => ({ account: await accountOf(this.api, this.identityOf(id)) }),
    );
    if (!account || !isSameUser(account.username, id)) return undefined;

    const isStaff = account.admin !== false || account.moderator !== false;
    const isNamed = this.settings.staff.some((name) => isSameUser(name, id));
    if (isStaff && !isNamed) return undefined;
    return { account, identity: this.identityOf(account.username) };
  }
}
