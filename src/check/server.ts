import { X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:net';
import type { Config } from '../config/config';
import type { Finding } from '../core/backend';
import { codeOf, messageOf } from '../core/errors';
import type { Provider } from '../core/provider';
import { serverSettingsOf } from '../runtime/serve';
import { explainListenFailure, serverFor } from '../server/listener';
import { checkPublicUrl } from './public-url';

const EXPIRY_WARNING_MS = 14 * 86_400_000;

export async function checkServer(config: Config, provider: Provider): Promise<Finding[]> {
  const settings = await serverSettingsOf(config);
  const { host, port, tls } = settings;
  serverFor(settings); // Throws for a certificate or key that cannot be used.

  const failure = await tryListening(host, port);
  const isServing = codeOf(failure) === 'EADDRINUSE';
  const place = `${host}, port ${port}`;
  const listening: Finding = isServing
    ? { level: 'ok', message: `${place} is in use, as it is while the gateway is running.` }
    : failure
      ? { level: 'failure', message: messageOf(explainListenFailure(failure, settings)) }
      : { level: 'ok', message: `It can listen on ${place}.` };

  return [
    listening,
    ...(tls ? [checkExpiry(tls.cert)] : []),
    ...(await checkPublicUrl(config, provider, { isServing, ownCertificate: tls?.cert })),
  ];
}

async function tryListening(host: string, port: number): Promise<unknown> {
  const server = createServer();
  try {
    await once(server.listen(port, host), 'listening');
    await once(server.close(), 'close');
    return undefined;
  } catch (error) {
    return error;
  }
}

function checkExpiry(certificate: string): Finding {
  const end = new Date(new X509Certificate(certificate).validTo);
  const leftMs = end.getTime() - Date.now();
  const message = `The certificate is valid until ${end.toISOString().slice(0, 10)}.`;
  if (leftMs > EXPIRY_WARNING_MS) return { level: 'ok', message };
  return { level: leftMs > 0 ? 'warning' : 'failure', message, advice: 'Renew it, and restart.' };
}
