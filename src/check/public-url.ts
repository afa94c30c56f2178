import { BackendHttp } from '../adapters/shared/http';
import type { Config } from '../config/config';
import { isLoopback } from '../core/address';
import type { Finding } from '../core/backend';
import { locationOf } from '../core/discovery/provider-file';
import { messageOf } from '../core/errors';
import type { Provider } from '../core/provider';
import { escapeText } from '../core/xml/escape';

const TIMEOUT_MS = 5000;
const ADVICE = 'Set server.publicUrl to the address at which clients reach the gateway.';

/** Asks for a provider file at the public address, as a client would. */
export async function checkPublicUrl(
  { server }: Config,
  provider: Provider,
  { isServing, ownCertificate }: { isServing: boolean; ownCertificate?: string },
): Promise<Finding[]> {
  const { publicUrl, host, trustProxy } = server;
  if (publicUrl === undefined) {
    if (isLoopback(host) && trustProxy === 0) return [];
    const message =
      "Links follow each request's Host header, and KNewStuff files add-ons under them.";
    return [{ level: 'warning', message, advice: ADVICE }];
  }

  const url = `${publicUrl}${provider.id}/providers.xml`;
  const http = new BackendHttp({ timeoutMs: TIMEOUT_MS, ca: ownCertificate });
  const unanswered = (reason: string): Finding =>
    isServing
      ? {
          level: 'failure',
          message: `The gateway is running, but ${url} ${reason}.`,
          advice: ADVICE,
        }
      : {
          level: 'warning',
          message: `publicUrl could not be tried: ${url} ${reason}.`,
          advice: 'Run check again while the gateway is serving.',
        };
  try {
    const { status, body } = await http.call({ url, isRead: false }, (reply) => reply);
    if (status >= 500) return [unanswered(`gives HTTP ${status}`)];
    return [judge(url, status, body.toString(), locationOf(provider, publicUrl.slice(0, -1)))];
  } catch (error) {
    return [
      unanswered(`cannot be reached (${/\((.+)\)/.exec(messageOf(error))?.[1] ?? 'timeout'})`),
    ];
  } finally {
    await http.close();
  }
}

function judge(url: string, status: number, body: string, expected: string): Finding {
  const location = /<location>([^<]{0,500})</.exec(body)?.[1];
  if (location === escapeText(expected)) {
    return { level: 'ok', message: `publicUrl leads here: ${url} names ${expected}.` };
  }
  const message =
    location === undefined
      ? `publicUrl does not lead to this gateway: ${url} gives HTTP ${status} and no provider file.`
      : `publicUrl leads to a gateway that is configured otherwise: ${url} names ${location}.`;
  return { level: 'failure', message, advice: ADVICE };
}
