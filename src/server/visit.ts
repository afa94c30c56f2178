import type { Request, RequestHandler } from 'express';
import { randomUUID } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import type { Engine } from '../core/engine';
import type { Provider } from '../core/provider';
import type { Addresses } from './addresses';
import type { ServerSettings } from './settings';

const REQUEST_ID = /^[\w.:-]{1,64}$/;

/** What is known of a request before any route sees it. */
export interface Visit {
  id: string;
  /** The client's IP address. */
  address: string;
  /** Without a final slash. */
  gatewayUrl: string;
  provider: Provider;
  /** The path began with the provider's id. Otherwise the provider is the first one. */
  namesProvider: boolean;
  /** Below the provider, not yet decoded. Routes see it as the request's path. */
  path: string;
  /** Without the question mark. */
  query: string;
  /** For the request's line in the log. A route whose path holds a secret replaces `path`. */
  logged: LoggedFields;
}

export interface LoggedFields {
  path: string;
  provider?: string;
  operation?: string;
  outcome?: string;
  ocsStatus?: number;
  user?: string;
}

const visits = new WeakMap<IncomingMessage, Visit>();

export function visitOf(request: Request): Visit {
  const visit = visits.get(request);
  if (!visit) throw new Error('The request has not passed beginVisit.');
  return visit;
}

/** A proxy's id is kept, so that its log and ours can be matched. */
export function requestIdOf({ headers }: IncomingMessage): string {
  const given = headers['x-request-id'];
  return typeof given === 'string' && REQUEST_ID.test(given) ? given : randomUUID();
}

/** Finds the provider, and takes its id and any public prefix off the path. */
export function beginVisit(
  { providers }: Engine,
  { publicUrl }: ServerSettings,
  addresses: Addresses,
): RequestHandler {
  const byId = new Map(providers.map((provider) => [provider.id, provider]));
  const prefix = publicUrl ? new URL(publicUrl).pathname.replace(/\/$/, '') : '';

  return (request, _response, next) => {
    const target = request.url.replace(/^https?:\/\/[^/?]*/i, '');
    const [, wholePath = '', query = ''] = /^([^?]*)\??(.*)$/s.exec(target) ?? [];
    const ownPath = withoutPrefix(wholePath, prefix);
    const named = byId.get(ownPath.split('/', 2)[1] ?? '');
    const path = (named ? ownPath.slice(named.id.length + 1) : ownPath) || '/';

    visits.set(request, {
      id: requestIdOf(request),
      address: addresses.clientOf(request),
      gatewayUrl: addresses.gatewayUrlOf(request),
      provider: named ?? (providers[0] as Provider),
      namesProvider: named !== undefined,
      path,
      query,
      logged: { path: wholePath },
    });
    request.url = query ? `${path}?${query}` : path;
    next();
  };
}

/** A proxy may pass the prefix on or take it off. */
function withoutPrefix(path: string, prefix: string): string {
  if (path !== prefix && !path.startsWith(`${prefix}/`)) return path;
  const rest = path.slice(prefix.length);
  // With the prefix /ocs, this is the surface /ocs/v2.php after the proxy has taken the prefix off.
  return /^\/v[12]\.php/.test(rest) ? path : rest;
}
