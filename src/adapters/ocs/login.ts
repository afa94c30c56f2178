import type { Authenticator } from '../../core/backend';
import type { Credentials } from '../../core/caller';
import { isFailure, OcsError } from '../../core/errors';
import type { Reply } from './api/reply';
import type { OcsServer } from './api/server';

/** `person/check` has 101 for no login and 102 for a wrong one; `person/self` 101 for nobody. */
const REFUSALS = new Set([101, 102, 401, 997]);

export function authenticator(
  server: OcsServer,
  { apiKeys, storeToken }: { apiKeys: boolean; storeToken: boolean },
): Authenticator {
  const accepts: Credentials['kind'][] = ['password'];
  if (apiKeys) accepts.push('key');
  if (storeToken) accepts.push('storeToken');

  return {
    accepts,
    async check(credentials, { address }) {
      const reply = await present(server, credentials, address).catch((error: unknown) => {
        if (isFailure(error, 'unauthenticated')) return undefined;
        throw error;
      });
      if (!reply || REFUSALS.has(reply.code)) return undefined;

      const id = reply.code === 100 ? reply.field('personid') : undefined;
      if (id) return { id };
      throw new OcsError('unavailable', `The backend cannot check logins (status ${reply.code}).`);
    },
  };
}

function present(server: OcsServer, credentials: Credentials, address: string): Promise<Reply> {
  if (credentials.kind === 'storeToken') {
    return server.ask({ method: 'GET', path: 'person/self' }, { address, credentials });
  }
  const parameters =
    credentials.kind === 'password'
      ? { login: credentials.login, password: credentials.secret }
      : { login: credentials.secret, password: '' };
  return server.ask({ method: 'POST', path: 'person/check', parameters }, { address });
}
