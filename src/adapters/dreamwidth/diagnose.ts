import type { Finding } from '../../core/backend';
import { isFailure, messageOf } from '../../core/errors';
import type { Transport } from './api/transport';

/** The gateway has no login of its own, so it makes the one call that needs none. */
export async function tryApi(transport: Transport): Promise<Finding> {
  try {
    await transport.call('getchallenge', {});
    return { level: 'ok', message: "Dreamwidth's XML-RPC interface answers." };
  } catch (error) {
    if (isFailure(error, 'throttled')) {
      const advice = 'Try again in a minute. New logins from this address must wait as well.';
      return { level: 'warning', message: error.message, advice };
    }
    const advice = "Set url to the site's main address, as https://www.dreamwidth.org.";
    return { level: 'failure', message: messageOf(error), advice };
  }
}
