import createClient, { type Client } from 'openapi-fetch';
import type { Cookies } from '../shared/cookies';
import { HoldOff } from '../shared/hold-off';
import {
  type BackendHttp,
  type BackendReply,
  headerOf,
  retryAfterMs,
  serverError,
  toResponse,
} from '../shared/http';
import { errorBodyOf, failureOf, isJson, unreadable } from './failures';
import type { components, paths } from './openapi.generated';

export type Schemas = components['schemas'];
export type DiscourseClient = Client<paths>;

/** What Discourse counts apart for each user, so that a limit on one leaves the others free. */
export type Action = 'read' | 'search' | 'login' | 'topic' | 'reply' | 'message' | 'like' | 'edit';

/** How a request shows who makes it. */
export interface Identity {
  /** Tells one user's limits from another's. */
  name: string;
  /** Names the key in use, which has a limit on all its calls. It is not the key itself. */
  keyName?: string;
  headers?: Record<string, string>;
  cookies?: Cookies;
}

export const ANONYMOUS: Identity = { name: '' };

/** Without this cookie, Discourse's cache for strangers would hide a new post for a minute. */
const FRESH_REPLIES = '_bypass_cache=true';

/** A request that can be sent again in a new login session. */
export interface ApiRequest {
  url: string;
  method: string;
  body?: string;
  action: Action;
}

export type Transport = (request: ApiRequest) => Promise<BackendReply>;

/** Calls to one site, held back while it has asked to wait. */
export class DiscourseApi {
  private readonly holdOff = new HoldOff();

  constructor(
    readonly url: string,
    private readonly http: BackendHttp,
  ) {}

  /** A typed client whose failures are thrown as `OcsError`. */
  client(action: Action, transport: Transport): DiscourseClient {
    return createClient<paths>({
      baseUrl: this.url,
      fetch: async (request) => {
        const { url, method } = request;
        const body = request.body ? await request.text() : undefined;
        const reply = await transport({ url, method, body, action });
        if (reply.status >= 300) throw failureOf(reply);
        return toResponse(reply);
      },
    });
  }

  clientAs(identity: Identity, action: Action = 'read'): DiscourseClient {
    return this.client(action, (request) => this.send(identity, request));
  }

  /** Throws where Discourse gave no verdict. Its refusals are returned. */
  send(identity: Identity, { url, method, body, action }: ApiRequest): Promise<BackendReply> {
    const scopes = {
      address: 'address',
      caller: identity.keyName ?? `user/${identity.name}`,
      action: `${action}/${identity.name}`,
    };
    this.holdOff.check(...Object.values(scopes));

    const headers = {
      accept: 'application/json',
      'content-type': body && 'application/json',
      'x-requested-with': 'XMLHttpRequest',
      cookie: identity.cookies?.headerFor(url) ?? FRESH_REPLIES,
      ...identity.headers,
    };
    return this.http.call({ url, method, body, headers }, (reply) => {
      identity.cookies?.keep(url, reply);
      if (reply.status === 429) throw this.holdOff.begin(scopes[limitOf(reply)], waitOf(reply));
      // A site in read-only mode refuses writes with 503, and is not failing.
      if (reply.status >= 500 && errorBodyOf(reply).error_type !== 'read_only') {
        throw serverError(reply);
      }
      if (reply.status < 300 && reply.body.length > 0 && !isJson(reply)) throw unreadable();
      return reply;
    });
  }
}

/** The reply's data, which must have the field that shows it to be the reply that was expected. */
export async function dataOf<Data extends object>(
  call: Promise<{ data?: Data }>,
  field?: keyof Data,
): Promise<Data> {
  const { data } = await call.catch((error: unknown) => {
    throw error instanceof SyntaxError ? unreadable() : error;
  });
  if (!data || (field !== undefined && data[field] === undefined)) throw unreadable();
  return data;
}

function limitOf(reply: BackendReply): 'address' | 'caller' | 'action' {
  const code = headerOf(reply, 'discourse-rate-limit-error-code') ?? '';
  if (/^(admin_api_key|user_api_key|id|user)_/.test(code)) return 'caller';
  // The limits on an address answer in plain text, as does a web server in front.
  return isJson(reply) && !code.startsWith('ip_') ? 'action' : 'address';
}

function waitOf(reply: BackendReply): number | undefined {
  const seconds = errorBodyOf(reply).extras?.wait_seconds;
  return retryAfterMs(headerOf(reply, 'retry-after')) ?? (seconds && seconds * 1000);
}
