import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Engine } from '../core/engine';
import { codeOf, messageOf, OperatorError } from '../core/errors';
import { Addresses, urlOf } from './addresses';
import { createApp } from './app';
import { HitPath } from './hit-path';
import { sweepUploads } from './input/uploads';
import { type MessageClasses, messageClassesFor } from './messages';
import type { ServerSettings } from './settings';
import { refuseUnreadable } from './unreadable';

const HEADERS_TIMEOUT_MS = 20_000;
const REQUEST_TIMEOUT_MS = 3_600_000;
/** Longer than load balancers keep an idle connection, so that they close it first. */
const KEEP_ALIVE_MS = 75_000;
const FINISH_WITHIN_MS = 25_000;
const IDLE_SWEEP_MS = 50;

const LISTEN_ADVICE: Readonly<Record<string, string>> = {
  EADDRINUSE: 'the port is already in use. Stop what uses it, or choose another with --port',
  EACCES: 'permission is denied. A port below 1024 needs CAP_NET_BIND_SERVICE',
  EADDRNOTAVAIL: 'this machine has no such address. Mend server.host',
  ENOTFOUND: 'the host is unknown. Mend server.host',
};

export interface Listener {
  url: string;
  close: (drainMs: number) => Promise<void>;
}

export async function listen(engine: Engine, settings: ServerSettings): Promise<Listener> {
  let isStopping = false;
  const addresses = new Addresses(settings);
  const logsHits = settings.logsRequests && engine.log.isLevelEnabled('info');
  const hitPath = new HitPath(engine, addresses, logsHits);
  const app = createApp({ engine, settings, addresses, hitPath, isStopping: () => isStopping });

  const server = serverFor(settings, messageClassesFor(app));
  server.on('request', (request, response) => {
    if (isStopping) response.setHeader('Connection', 'close');
    if (!hitPath.answer(request, response)) app(request, response);
  });
  server.on('clientError', refuseUnreadable);
  await sweepUploads(settings.dataDir);
  await bind(server, settings);
  server.on('error', (error) => engine.log.error({ err: error }, 'A connection was not accepted.'));

  const { port } = server.address() as AddressInfo;
  return {
    url: urlOf(settings.tls ? 'https' : 'http', settings.host, port),
    async close(drainMs) {
      isStopping = true;
      await sleep(drainMs);
      await finishRequests(server);
    },
  };
}

export function serverFor(settings: ServerSettings, classes?: MessageClasses): Server {
  const { tls, stallMs, maxConnections } = settings;
  const headersTimeout = Math.min(HEADERS_TIMEOUT_MS, stallMs);
  const options = {
    ...classes,
    headersTimeout,
    requestTimeout: REQUEST_TIMEOUT_MS,
    keepAliveTimeout: KEEP_ALIVE_MS,
    connectionsCheckingInterval: Math.ceil(headersTimeout / 4),
  };
  try {
    const server = tls
      ? createTlsServer({ ...options, ...tls, handshakeTimeout: headersTimeout })
      : createServer(options);
    return Object.assign(server, { timeout: stallMs, maxConnections });
  } catch (error) {
    throw new OperatorError(
      `server.tls needs a certificate and its unencrypted key, both in PEM: ${messageOf(error)}`,
    );
  }
}

async function bind(server: Server, settings: ServerSettings): Promise<void> {
  const { host, port } = settings;
  await once(server.listen({ host, port, backlog: 4096 }), 'listening').catch((error: unknown) => {
    throw explainListenFailure(error, settings);
  });
}

export function explainListenFailure(
  error: unknown,
  { host, port }: ServerSettings,
): OperatorError {
  const reason = LISTEN_ADVICE[codeOf(error) ?? ''] ?? messageOf(error);
  return new OperatorError(`Cannot listen on ${host}, port ${port}: ${reason}.`);
}

async function finishRequests(server: Server): Promise<void> {
  const sweep = setInterval(() => server.closeIdleConnections(), IDLE_SWEEP_MS);
  const deadline = setTimeout(() => server.closeAllConnections(), FINISH_WITHIN_MS);
  await once(server.close(), 'close');
  clearInterval(sweep);
  clearTimeout(deadline);
}
