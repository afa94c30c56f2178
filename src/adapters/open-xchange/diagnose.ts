import type { Finding } from '../../core/backend';
import { isFailure, messageOf } from '../../core/errors';
import { Cookies } from '../shared/cookies';
import { warnOfPlainHttp } from '../shared/plain-http';
import { Fault, hasCode, NO_SUCH_ADDRESS } from './api/faults';
import type { Transport } from './api/transport';

const ADVICE = 'Set url to the base of the HTTP API, as https://mail.example.org/ajax.';

export async function diagnose(transport: Transport, url: string): Promise<Finding[]> {
  return [await tryApi(transport), ...warnOfPlainHttp(url)];
}

/** The gateway has no login of its own, but the API shows itself by how it refuses a stranger. */
async function tryApi(transport: Transport): Promise<Finding> {
  try {
    await transport.send({ module: 'user', action: 'get' }, { cookies: new Cookies() });
    return { level: 'failure', message: 'Something else answers at this address.', advice: ADVICE };
  } catch (error) {
    if (error instanceof Fault && error.code && !hasCode(error, NO_SUCH_ADDRESS)) {
      const message =
        'Open-Xchange answers. Calendars and folders need a login, and were not tried.';
      return { level: 'ok', message };
    }
    if (isFailure(error, 'throttled')) {
      const advice = "Exempt the gateway's address from the server's rate limit.";
      return { level: 'warning', message: error.message, advice };
    }
    return { level: 'failure', message: messageOf(error), advice: ADVICE };
  }
}
