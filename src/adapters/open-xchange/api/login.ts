import { IANAZone } from 'luxon';
import { z } from 'zod';
import type { Credentials } from '../../../core/caller';
import { OcsError } from '../../../core/errors';
import { Cookies } from '../../shared/cookies';
import type { SessionProtocol } from '../../shared/sessions';
import { Fault, hasCode } from './faults';
import { id, maybe, parse, text } from './replies';
import type { Ticket, Transport } from './transport';

/** A wrong name or password; a locked or inactive account; a password that must be changed. */
const REFUSALS = ['LGI-0006', 'LGI-0001', 'LGI-0013', 'LGI-0011', 'LGI-0023', 'LGI-0025'];

const loginReply = z.object({
  session: z.string().min(1),
  user_id: maybe(id),
  context_id: maybe(id),
  requires_multifactor: z.boolean().optional(),
});

const ownRecord = z.object({ id, login_info: text, display_name: text, timezone: text });

/** Who is logged in. */
export interface Identity {
  /** Unique on the whole server. */
  personId: string;
  /** Follows the name of each user of this context (tenant) in a person id. It may be empty. */
  suffix: string;
  /** The user's number within the context. */
  number: string;
  /** The context and the number: the same however the login was spelt. */
  account: string;
  displayName?: string;
  zone: string;
}

export interface Session {
  ticket: Ticket;
  identity: Identity;
}

export function loginProtocol(transport: Transport): SessionProtocol<Session> {
  const logOut = (ticket: Ticket): Promise<unknown> =>
    transport.send({ module: 'login', action: 'logout', isRead: false }, ticket);

  async function logIn(credentials: Credentials): Promise<Session | undefined> {
    if (credentials.kind !== 'password') return undefined;

    const cookies = new Cookies();
    const form = { name: credentials.login, password: credentials.secret, client: 'ocs-gateway' };
    let login: z.output<typeof loginReply>;
    try {
      const reply = await transport.send({ module: 'login', action: 'login', form }, { cookies });
      login = parse(loginReply, reply);
    } catch (error) {
      if (hasCode(error, ...REFUSALS)) return undefined;
      throw error instanceof Fault && error.kind !== 'throttled' ? noVerdict(error) : error;
    }

    const ticket = { id: login.session, cookies };
    try {
      if (login.requires_multifactor) throw needsSecondFactor();
      const { data } = await transport.send({ module: 'user', action: 'get' }, ticket);
      const record = parse(ownRecord, { id: login.user_id, ...Object(data) });
      return { ticket, identity: identify(credentials.login, login.context_id, record) };
    } catch (error) {
      await logOut(ticket).catch(() => undefined);
      throw error;
    }
  }

  return {
    logIn,
    logOut: ({ ticket }) => logOut(ticket),
    userOf: ({ identity }) => identity.account,
  };
}

function identify(login: string, context = '', record: z.output<typeof ownRecord>): Identity {
  const { id: number, login_info: name = number, timezone = 'UTC' } = record;
  const suffix = suffixOf(login.toLowerCase(), name.toLowerCase(), context);
  return {
    personId: name + suffix,
    suffix,
    number,
    account: `${context}/${number}`,
    displayName: record.display_name,
    zone: IANAZone.isValidZone(timezone) ? timezone : 'UTC',
  };
}

/**
 * Two contexts can each have an `anna`, who must never share cache entries or stored data. A name
 * that logs in is unique, so that is the id; after an alias, the context's number makes it so.
 */
function suffixOf(login: string, name: string, context: string): string {
  const isOwnName = login === name || login.startsWith(`${name}@`);
  return isOwnName ? login.slice(name.length) : `@${context}`;
}

/** Left as it is, such a fault would be read as a verdict on the operation that was asked for. */
function noVerdict({ code = 'no code' }: Fault): OcsError {
  return new OcsError('unavailable', `Open-Xchange could not check the login (${code}).`);
}

function needsSecondFactor(): OcsError {
  return new OcsError(
    'unauthenticated',
    'This account asks for a second factor, which OCS cannot carry. Use an application password.',
  );
}
