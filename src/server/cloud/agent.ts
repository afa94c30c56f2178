import { HttpsProxyAgent } from 'https-proxy-agent';
import { Agent as HttpAgent } from 'node:http';
import { Agent as HttpsAgent } from 'node:https';
import { rootCertificates } from 'node:tls';
import type { Relay } from '../../core/relay';

/** Below the 5 seconds after which Apache closes an idle connection. */
const KEEP_ALIVE_MS = 4000;

/** The connections that relayed requests use. */
export function agentFor({ target, network }: Relay): HttpAgent {
  const url = new URL(target);
  const ca = network.ca === undefined ? undefined : [...rootCertificates, network.ca];
  const options = { keepAlive: true, timeout: KEEP_ALIVE_MS, ca };
  const proxy = proxyFor(url, process.env);
  if (!proxy) return url.protocol === 'https:' ? new HttpsAgent(options) : new HttpAgent(options);

  // Its own options are for the way to the proxy, and `options` for the tunnel.
  return Object.assign(new HttpsProxyAgent(proxy, options), { options: { ca } });
}

/** Chooses as undici does for the adapters' calls, so that both take the same way to a backend. */
export function proxyFor(url: URL, env: NodeJS.ProcessEnv): string | undefined {
  const variable = (name: string): string => env[name] ?? env[name.toUpperCase()] ?? '';
  const isSecure = url.protocol === 'https:';
  const port = url.port || (isSecure ? '443' : '80');
  const isExempt = variable('no_proxy')
    .toLowerCase()
    .split(/[,\s]/)
    .map((entry) => `.${entry.replace(/^\*?\./, '')}`)
    .some((end) => [url.hostname, `${url.hostname}:${port}`].some((it) => `.${it}`.endsWith(end)));
  if (isExempt || variable('no_proxy') === '*') return undefined;
  return (isSecure && variable('https_proxy')) || variable('http_proxy') || undefined;
}
