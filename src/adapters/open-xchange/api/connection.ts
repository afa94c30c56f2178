import type { Readable } from 'node:stream';
import type { z } from 'zod';
import type { Authenticator } from '../../../core/backend';
import type { Caller, Credentials } from '../../../core/caller';
import type { Topic } from '../../../core/topics';
import type { AdapterContext } from '../../adapter';
import { LoginSessions, SessionExpired } from '../../shared/sessions';
import { hasCode } from './faults';
import { type Identity, loginProtocol, type Session } from './login';
import { parse, type Table } from './replies';
import { type ApiCall, type Ticket, Transport } from './transport';

/** Idle too long or a wrong cookie; on older servers also another address and a wrong secret. */
const SESSION_ENDED = ['SES-0203', 'SES-0205', 'SES-0206'];

/** The server blocks every login from our address after 50 failed ones in 5 minutes. */
const FAILURE_BUDGET = { failures: 30, windowMs: 5 * 60_000 };

/** One Open-Xchange server, and the sessions of all who use it through this process. */
export class Connection {
  readonly transport: Transport;
  readonly sessions: LoginSessions<Session>;

  readonly auth: Authenticator = {
    accepts: ['password'],
    failureBudget: FAILURE_BUDGET,
    check: async (credentials) => {
      const identity = (await this.sessions.check(credentials))?.identity;
      return identity && { id: identity.personId, displayName: identity.displayName };
    },
  };

  constructor(
    url: string,
    readonly context: AdapterContext,
  ) {
    this.transport = new Transport(url, context.http);
    this.sessions = new LoginSessions(context.secrets, loginProtocol(this.transport));
  }

  /** Fails with `unauthenticated` for a stranger: all that the server holds is some user's. */
  as({ credentials }: Pick<Caller, 'credentials'>): Promise<Client> {
    return this.sessions.use(credentials, ({ identity }) =>
      Promise.resolve(new Client(this, credentials, identity)),
    );
  }
}

/** Calls made as one user. Each is repeated alone after an expiry, so no write is made twice. */
export class Client {
  readonly #credentials: Credentials | undefined;

  constructor(
    private readonly connection: Connection,
    credentials: Credentials | undefined,
    readonly me: Identity,
  ) {
    this.#credentials = credentials;
  }

  async call<T>(call: ApiCall, schema: z.ZodType<T>): Promise<T> {
    return (await this.callForEdit(call, schema)).data;
  }

  /** Also gives the `timestamp` with which an update or a delete proves what it has seen. */
  async callForEdit<T>(call: ApiCall, schema: z.ZodType<T>): Promise<Stamped<T>> {
    const reply = await this.inSession((ticket) => this.connection.transport.send(call, ticket));
    return { data: parse(schema, reply.data), timestamp: reply.timestamp ?? 0 };
  }

  list<Row>(call: ApiCall, { columns, rows }: Table<Row>): Promise<Row[]> {
    return this.call({ ...call, query: { ...call.query, columns } }, rows);
  }

  download(call: ApiCall): Promise<Readable> {
    return this.inSession((ticket) => this.connection.transport.download(call, ticket));
  }

  /** Keeps what was loaded briefly, for this user alone. */
  remember<T>(key: (string | number)[], source: Topic, load: () => Promise<T>): Promise<T> {
    const memo = { key: [this.me.account, ...key], dependsOn: [source], personal: true };
    return this.connection.context.remember(memo, load);
  }

  changed(...sources: Topic[]): Promise<void> {
    return this.connection.context.changed(sources);
  }

  private inSession<T>(send: (ticket: Ticket) => Promise<T>): Promise<T> {
    return this.connection.sessions.use(this.#credentials, ({ ticket }) =>
      send(ticket).catch((error: unknown) => {
        throw hasCode(error, ...SESSION_ENDED) ? new SessionExpired() : error;
      }),
    );
  }
}

export interface Stamped<T> {
  data: T;
  timestamp: number;
}
