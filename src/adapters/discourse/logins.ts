import type { Credentials } from '../../core/caller';
import { isFailure } from '../../core/errors';
import type { Secrets } from '../../core/secrets';
import { Cookies } from '../shared/cookies';
import { LoginSessions, SessionExpired } from '../shared/sessions';
import {
  ANONYMOUS,
  dataOf,
  type DiscourseApi,
  type Identity,
  type Schemas,
  type Transport,
} from './api';
import { isLoggedOut, unreadable } from './failures';
import { isSameUser } from './ids';

const USER_API_KEY = /^[0-9a-f]{32}$/;
/** Discourse allows one address 30 password logins an hour, so a session is worth keeping. */
const IDLE_MS = 86_400_000;

type Account = Schemas['Account'];

export interface Session {
  account: Account;
  identity: Identity;
}

/** Logins by password or by user API key, which both arrive as the password of a Basic login. */
export class Logins {
  private readonly sessions: LoginSessions<Session>;

  constructor(
    private readonly api: DiscourseApi,
    private readonly secrets: Secrets,
  ) {
    this.sessions = new LoginSessions(
      secrets,
      {
        logIn: (credentials) => this.logIn(credentials),
        logOut: (session) => this.logOut(session),
        userOf: ({ account }) => account.username,
        isAlive: (session) => this.isAlive(session),
      },
      { idleMs: IDLE_MS },
    );
  }

  check(credentials: Credentials): Promise<Session | undefined> {
    return this.sessions.check(credentials);
  }

  transportFor(credentials: Credentials): Transport {
    return (request) =>
      this.sessions.use(credentials, async (session) => {
        const reply = await this.api.send(session.identity, request);
        // A revoked key gets the same refusal as a deed that is not allowed.
        const mayBeRevoked = reply.status === 403 && session.identity.keyName !== undefined;
        if (isLoggedOut(reply) || (mayBeRevoked && !(await this.isAlive(session)))) {
          throw new SessionExpired();
        }
        return reply;
      });
  }

  close(): Promise<void> {
    return this.sessions.close();
  }

  private async logIn(credentials: Credentials): Promise<Session | undefined> {
    if (credentials.kind !== 'password') return undefined;
    const { login, secret } = credentials;
    if (!login || !secret) return undefined;

    if (USER_API_KEY.test(secret)) {
      const keyName = `key/${this.secrets.sign('discourse key name', secret)}`;
      const identity = { name: login.toLowerCase(), keyName, headers: { 'user-api-key': secret } };
      const account = await accountOf(this.api, identity);
      // The key alone decides who it is, whatever name came with it.
      if (account) return isSameUser(account.username, login) ? { account, identity } : undefined;
    }
    return this.logInByPassword(login, secret);
  }

  private async logInByPassword(login: string, password: string): Promise<Session | undefined> {
    const cookies = new Cookies();
    const stranger = { ...ANONYMOUS, cookies };
    const { csrf } = await dataOf(
      this.api.clientAs(stranger, 'login').GET('/session/csrf.json'),
      'csrf',
    );
    const headers = { 'x-csrf-token': csrf };
    const client = this.api.clientAs({ ...stranger, headers }, 'login');
    const outcome = await dataOf(client.POST('/session.json', { body: { login, password } })).catch(
      (error: unknown) => {
        // A site with single sign-on takes no passwords.
        if (isFailure(error, 'forbidden')) return { error: error.message, user: undefined };
        throw error;
      },
    );
    // A refused login is HTTP 200 too.
    if (outcome.error !== undefined) return undefined;
    if (!outcome.user?.username) throw unreadable();

    // With this header, Discourse also reports a session whose cookie it has deleted.
    const sessionHeaders = { ...headers, 'discourse-logged-in': 'true' };
    const name = outcome.user.username.toLowerCase();
    return {
      account: summaryOf(outcome.user),
      identity: { name, cookies, headers: sessionHeaders },
    };
  }

  private async isAlive(session: Session): Promise<boolean> {
    const account = await accountOf(this.api, session.identity);
    if (account?.username !== session.account.username) return false;
    session.account = account;
    return true;
  }

  private async logOut({ account, identity }: Session): Promise<void> {
    if (!identity.cookies) return;
    const params = { path: { username: account.username } };
    await this.api.clientAs(identity).DELETE('/session/{username}.json', { params });
  }
}

/** Who Discourse takes `identity` for, if anyone. */
export async function accountOf(
  api: DiscourseApi,
  identity: Identity,
): Promise<Account | undefined> {
  try {
    const reply = await dataOf(api.clientAs(identity).GET('/session/current.json'), 'current_user');
    return summaryOf(reply.current_user);
  } catch (error) {
    if (isFailure(error, 'forbidden', 'notFound')) return undefined;
    throw error;
  }
}

function summaryOf({ username, name, trust_level, admin, moderator }: Account): Account {
  return { username, name, trust_level, admin, moderator };
}
