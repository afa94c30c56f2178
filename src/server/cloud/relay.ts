import type { Request, RequestHandler, Response } from 'express';
import type { IncomingMessage } from 'node:http';
import { pipeline } from 'node:stream/promises';
import { loginNeeded, readCredentials, wrongLogin } from '../../core/auth/credentials';
import { tagsToInvalidate } from '../../core/cache/tags';
import type { Credentials, User } from '../../core/caller';
import type { Engine } from '../../core/engine';
import { OcsError } from '../../core/errors';
import {
  isWebDav,
  type Relay,
  type RelayRoute,
  relayRouteOf,
  staysInPlace,
} from '../../core/relay';
import { storageUse } from '../../core/services/cloud/account';
import { rightsChanges } from '../../core/services/provisioning/common';
import { shareChanges } from '../../core/services/sharing/operations';
import { loginsOf } from '../../core/topics';
import { refuseCrossSite } from '../cross-site';
import { type Visit, visitOf } from '../visit';
import { Forwarder } from './forwarder';
import { headersForBackend, headersForClient } from './headers';
import { Rebasing } from './rebasing';

const READS = ['GET', 'HEAD', 'OPTIONS', 'PROPFIND', 'REPORT', 'SEARCH'];
const MULTI_STATUS = 207;

/** Passes on what the provider relays. Nothing is cached, or held in memory. */
export function relayRoute(engine: Engine): RequestHandler {
  const forwarders = new Map<Relay, Forwarder>();

  return async (request, response, next) => {
    const { provider, path } = visitOf(request);
    const route = relayRouteOf(provider, path);
    if (!route) {
      next();
      return;
    }

    const forwarder = forwarders.get(route.relay) ?? new Forwarder(route.relay);
    forwarders.set(route.relay, forwarder);
    await new Passage(engine, route, request, response).run(forwarder);
  };
}

interface Sender {
  user: User;
  credentials: Credentials;
}

/** One relayed request. */
class Passage {
  private readonly visit: Visit;
  private readonly rebasing: Rebasing;
  private readonly isWrite: boolean;

  constructor(
    private readonly engine: Engine,
    private readonly route: RelayRoute,
    private readonly request: Request,
    private readonly response: Response,
  ) {
    this.visit = visitOf(request);
    this.rebasing = new Rebasing(this.visit, route);
    this.isWrite = !READS.includes(request.method);
  }

  async run(forwarder: Forwarder): Promise<void> {
    this.visit.logged.provider = this.visit.provider.id;
    this.inspect();
    const sender = await this.admit();
    this.readdress();

    let reply;
    try {
      reply = await forwarder.send(this.request, this.response);
    } finally {
      if (sender) await this.takeNote(sender, reply?.statusCode);
    }
    if (reply) await this.answer(reply);
  }

  private inspect(): void {
    const { request, visit } = this;
    if (!staysInPlace(visit.path)) {
      throw new OcsError('invalid', 'The path must hold no "." or "..", backslash or NUL.');
    }
    // The proxy would send such a body without a length, and so as the next request.
    if (request.headers['transfer-encoding'] && ['DELETE', 'OPTIONS'].includes(request.method)) {
      throw new OcsError('invalid', `The body of a ${request.method} needs a Content-Length.`);
    }
    if (this.isWrite) refuseCrossSite(request, visit.gatewayUrl);
  }

  /** Only a login that has passed the guard is relayed, so that wrong ones count in it. */
  private async admit(): Promise<Sender | undefined> {
    const { doorkeeper, folder } = this.route;
    const { provider, address, logged } = this.visit;
    const { authorization } = this.request.headers;
    const credentials = readCredentials(authorization, 'v2.php', doorkeeper.auth);
    if (!credentials) {
      if (provider.closed || isWebDav(folder)) throw loginNeeded();
      return undefined;
    }
    const origin = { providerId: provider.id, address };
    const login = await this.engine.logins.check(doorkeeper, credentials, origin);
    if (!login) throw wrongLogin();
    logged.user = login.user.id;
    return { user: login.user, credentials };
  }

  private readdress(): void {
    const { request, rebasing } = this;
    const headers = headersForBackend(request.headers, this.visit.address);
    if (headers.destination) {
      headers.destination = rebasing.destination(String(headers.destination));
    }
    // A listing that is to be rewritten must not come compressed.
    if (rebasing.changesPaths && request.method !== 'GET') delete headers['accept-encoding'];
    request.headers = headers;
  }

  /** Without a status, the backend may or may not have acted. */
  private async takeNote({ user, credentials }: Sender, status = 500): Promise<void> {
    const { logins, cache } = this.engine;
    const { backend, doorkeeper, folder } = this.route;
    if (status === 401) await logins.revoke(doorkeeper, credentials, this.visit.address);
    if (!this.isWrite || (status >= 400 && status < 500)) return;

    // What a write on a path of the operator's does is unknown: it may revoke an app password.
    const further = isWebDav(folder) ? [] : [loginsOf(user.id), ...rightsChanges()];
    const topics = [storageUse, ...shareChanges(), ...further];
    await cache.coherence.invalidate(tagsToInvalidate(topics, backend, this.visit.provider));
  }

  private async answer(reply: IncomingMessage): Promise<void> {
    const { response, rebasing } = this;
    const headers = headersForClient(reply.headers);
    for (const name of ['location', 'content-location'] as const) {
      if (headers[name]) headers[name] = rebasing.location(headers[name]);
    }
    const isRewritten = reply.statusCode === MULTI_STATUS && rebasing.changesPaths;
    if (isRewritten) delete headers['content-length'];

    response.writeHead(reply.statusCode ?? 502, headers);
    const passed = isRewritten
      ? pipeline(reply, rebasing.listing(), response)
      : pipeline(reply, response);
    // Either side has left, and the other has been cut off so that it knows.
    await passed.catch(() => undefined);
  }
}
