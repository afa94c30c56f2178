import type { Credentials } from '../../../core/caller';
import { OcsError } from '../../../core/errors';
import type { SessionProtocol } from '../../shared/sessions';
import { canonicalName } from '../names';
import { ACCOUNT_IS_MEMORIAL, ACCOUNT_LOCKED, isFault, isRefusedLogin } from './faults';
import type { LoginCookie, Transport } from './transport';

export interface Session extends LoginCookie {
  fullName: string;
}

/** The secret is the account's password or one of its API keys, which Dreamwidth takes alike. */
export function loginProtocol(transport: Transport): SessionProtocol<Session> {
  function logOut(cookie: LoginCookie): Promise<unknown> {
    const id = /:s(\d+):/.exec(cookie.ljsession)?.[1];
    return transport.call('sessionexpire', { expire: id ? [id] : [] }, cookie);
  }

  async function logIn(credentials: Credentials): Promise<Session | undefined> {
    const username = credentials.kind === 'password' && canonicalName(credentials.login);
    if (!username) return undefined;

    const made = await unlessRefused(
      transport.call('sessiongenerate', { username, password: credentials.secret }),
    );
    if (!made) return undefined;

    const cookie = { username, ljsession: made.ljsession };
    try {
      return { ...cookie, fullName: (await transport.call('login', {}, cookie)).fullname };
    } catch (error) {
      await logOut(cookie).catch(() => undefined);
      throw isRefusedLogin(error) ? cookieIgnored() : error;
    }
  }

  /**
   * A revoked key ends no session, so the secret itself is tried. The cookie goes along to keep
   * the call off the limit that all users share.
   */
  async function isAlive(session: Session, { secret }: Credentials): Promise<true | 'refused'> {
    const check = transport.call('login', { auth_method: 'clear', password: secret }, session);
    return (await unlessRefused(check)) ? true : 'refused';
  }

  return { logIn, logOut, isAlive, userOf: ({ username }) => username };
}

async function unlessRefused<T>(call: Promise<T>): Promise<T | undefined> {
  try {
    return await call;
  } catch (error) {
    const isBarred = isFault(error, ACCOUNT_LOCKED, ACCOUNT_IS_MEMORIAL);
    if (isBarred || isRefusedLogin(error)) return undefined;
    throw error;
  }
}

function cookieIgnored(): OcsError {
  return new OcsError('unavailable', 'Dreamwidth took the login, but not the cookie that it gave.');
}
