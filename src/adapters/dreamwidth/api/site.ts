import type { Authenticator } from '../../../core/backend';
import type { Caller } from '../../../core/caller';
import type { Topic } from '../../../core/topics';
import type { AdapterContext } from '../../adapter';
import { LoginSessions, SessionExpired } from '../../shared/sessions';
import { isRefusedLogin } from './faults';
import { loginProtocol, type Session } from './login';
import type { Method, Reply } from './methods';
import { Transport } from './transport';
import type { Arguments } from './xml-rpc';

/** Half of the 30 calls a minute that all logins share, so that wrong ones cannot use them up. */
const FAILURE_BUDGET = { failures: 15, windowMs: 60_000 };

/** Calls made as one user. */
export interface Account {
  name: string;
  call: <M extends Method>(method: M, args?: Arguments) => Promise<Reply<M>>;
  /** Keeps what was loaded briefly, for this user alone: it can hold locked entries. */
  remember: <T>(key: (string | undefined)[], source: Topic, load: () => Promise<T>) => Promise<T>;
}

/** One Dreamwidth site, and the sessions of all who use it through this process. */
export class Site {
  readonly transport: Transport;
  readonly sessions: LoginSessions<Session>;

  readonly auth: Authenticator = {
    accepts: ['password'],
    failureBudget: FAILURE_BUDGET,
    check: async (credentials) => {
      const session = await this.sessions.check(credentials);
      return session && { id: session.username, displayName: session.fullName || undefined };
    },
  };

  constructor(
    private readonly url: string,
    private readonly context: AdapterContext,
  ) {
    this.transport = new Transport(url, context.http);
    this.sessions = new LoginSessions(context.secrets, loginProtocol(this.transport));
  }

  /** Fails with `unauthenticated` for a stranger: the protocol shows them nothing. */
  async as({ credentials }: Caller): Promise<Account> {
    const name = await this.sessions.use(credentials, ({ username }) => Promise.resolve(username));
    return {
      name,
      // Each call is repeated alone after an expiry, so that no write is made twice.
      call: (method, args = {}) =>
        this.sessions.use(credentials, (session) =>
          this.transport.call(method, args, session).catch((error: unknown) => {
            throw isRefusedLogin(error) ? new SessionExpired() : error;
          }),
        ),
      remember: (key, source, load) =>
        this.context.remember({ key: [name, ...key], dependsOn: [source], personal: true }, load),
    };
  }

  /** This form works whether or not a site gives each journal a subdomain. */
  entryPage(journal: string, ditemid: number): string {
    return `${this.url}~${encodeURIComponent(journal)}/${ditemid}.html`;
  }

  profilePage(name: string): string {
    return `${this.url}~${encodeURIComponent(name)}/profile`;
  }
}
