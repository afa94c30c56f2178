import type { Authenticator } from '../../core/backend';
import { isFailure, isOutage, messageOf, OcsError } from '../../core/errors';
import type { NextcloudApi } from './api';
import { ownRecord } from './cloud';

/** Nextcloud locks an address out at its 11th failure in 30 minutes. Links are counted apart. */
const FAILURE_BUDGET = { failures: 8, windowMs: 30 * 60_000 };

export function userAuthenticator(api: NextcloudApi): Authenticator {
  return {
    accepts: ['password', 'bearer'],
    failureBudget: FAILURE_BUDGET,

    // Not `person/check`: it passes disabled users, skips two-factor and refuses app passwords.
    async check(credentials, caller) {
      // Basic has no way to send such a login.
      if (credentials.kind === 'password' && credentials.login.includes(':')) return undefined;
      try {
        const { id, displayname } = await ownRecord(api, { ...caller, credentials });
        return { id, displayName: displayname };
      } catch (error) {
        if (isFailure(error, 'unauthenticated')) return undefined;
        if (isOutage(error)) throw error;
        const message = `Nextcloud could not check the login. ${messageOf(error)}`;
        throw new OcsError('unavailable', message);
      }
    },
  };
}

export function linkAuthenticator(api: NextcloudApi): Authenticator {
  return {
    accepts: ['key', 'password'],
    failureBudget: FAILURE_BUDGET,

    async check(credentials, { address }) {
      const [token, password] =
        credentials.kind === 'password'
          ? [credentials.login, credentials.secret]
          : [credentials.secret, ''];
      // The token is a secret, and so cannot be the id.
      return (await api.opensLink(token, password, address)) ? { id: 'link' } : undefined;
    },
  };
}
