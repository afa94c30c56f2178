import type { LookupFunction } from 'node:net';
import { rootCertificates } from 'node:tls';
import { type Dispatcher, EnvHttpProxyAgent } from 'undici';

export interface NetworkSettings {
  timeoutMs: number;
  /** A private certificate authority to trust besides the usual ones, in PEM. */
  ca?: string;
}

/** Connections to a backend, through `HTTPS_PROXY` or `HTTP_PROXY` unless `NO_PROXY` says not. */
export function createDispatcher(
  { timeoutMs, ca }: NetworkSettings,
  lookup?: LookupFunction,
): Dispatcher {
  const tls = ca === undefined ? {} : { ca: [...rootCertificates, ca] };
  return new EnvHttpProxyAgent({
    connect: { ...tls, timeout: timeoutMs, ...(lookup && { lookup }) },
    requestTls: tls,
    proxyTls: tls,
    headersTimeout: timeoutMs,
    bodyTimeout: timeoutMs,
  });
}
