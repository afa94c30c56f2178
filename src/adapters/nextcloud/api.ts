import createClient, { type Client } from 'openapi-fetch';
import type { Caller } from '../../core/caller';
import type { Fields } from '../../core/envelope/value';
import { PUBLIC_WEBDAV_PATH } from '../../core/relay';
import { authorizationOf, basicLogin } from '../shared/authorization';
import { type BackendHttp, type BackendReply, type BackendRequest, headerOf } from '../shared/http';
import type { components, paths } from './api.generated';
import {
  envelopeOf,
  failureOf,
  isLinkOpen,
  jsonOf,
  type Refusals,
  SUCCESS,
  troubleOf,
} from './replies';

export type Schemas = components['schemas'];

const LAST_EVENT_HEADER = 'x-activity-last-given';

/** Calls Nextcloud. No cookie is kept: with one, it answers every login as the first user. */
export class NextcloudApi {
  constructor(
    readonly url: string,
    private readonly http: BackendHttp,
  ) {}

  /** A client whose calls give the `data` of the envelope, or throw what `refusals` make of it. */
  as({ address, credentials }: Caller, refusals: Refusals = {}): Client<paths> {
    return createClient<paths>({
      baseUrl: this.url,
      bodySerializer: toForm,
      headers: {
        accept: 'application/json',
        authorization: credentials && authorizationOf(credentials),
        // openapi-fetch would call the form JSON.
        'content-type': null,
        'ocs-apirequest': 'true',
        'x-forwarded-for': address,
      },
      fetch: (request) => this.send(request, refusals),
    });
  }

  /** For calls that another server makes, which are nobody's. */
  withoutLogin(caller: Caller, refusals?: Refusals): Client<paths> {
    return this.as({ ...caller, credentials: undefined }, refusals);
  }

  status(): Promise<Schemas['Status']> {
    return this.http.call({ url: `${this.url}status.php` }, (reply) => {
      const status = Object(jsonOf(reply)) as Partial<Schemas['Status']>;
      if (typeof status.versionstring !== 'string') throw troubleOf(reply);
      return status as Schemas['Status'];
    });
  }

  /** Whether the token of a link or federated share, with its password, opens it. */
  opensLink(token: string, password: string, address: string): Promise<boolean> {
    const url = `${this.url}${PUBLIC_WEBDAV_PATH.slice(1)}/`;
    const headers = {
      authorization: basicLogin(token, password),
      depth: '0',
      'x-forwarded-for': address,
      // Without it, a server that has federation turned off refuses every link.
      'x-requested-with': 'XMLHttpRequest',
    };
    return this.call({ url, method: 'PROPFIND', headers }, isLinkOpen);
  }

  // A 5xx alone is no outage: Nextcloud also refuses single requests with one, and anyone could
  // then have the backend given a rest.
  private async send(request: Request, refusals: Refusals): Promise<Response> {
    const url = new URL(request.url);
    url.searchParams.set('format', 'json');
    const { method } = request;
    const body = request.body ? new URLSearchParams(await request.text()) : undefined;
    const headers = Object.fromEntries(request.headers);

    const { reply, envelope } = await this.call({ url, method, headers, body }, (reply) => ({
      reply,
      envelope: envelopeOf(reply),
    }));
    if (envelope.code !== SUCCESS && reply.status !== 304) throw failureOf(envelope, refusals);
    return Response.json(envelope.data ?? [], { headers: keptHeaders(reply) });
  }

  /** A caller can draw a 4xx page from the web server, so one is no reason to give it a rest. */
  private async call<T>(request: BackendRequest, read: (reply: BackendReply) => T): Promise<T> {
    const outcome = await this.http.call(request, (reply) =>
      reply.status >= 400 && reply.status < 500 ? { unread: reply } : { result: read(reply) },
    );
    return outcome.unread ? read(outcome.unread) : outcome.result;
  }
}

/** The result of a call. Failures have been thrown by then, so there is always one. */
export async function dataOf<Data>(call: Promise<{ data?: Data }>): Promise<Data> {
  return (await call).data as Data;
}

/**
 * Nextcloud unescapes a path before it routes it, so the user `bob/disable` would be a command,
 * and an id with a line break would match no route. Escaped once more, they are unknown ids.
 */
export function asOneSegment(id: string): string {
  return id.replace(/[/\p{Cc}]/gu, encodeURIComponent);
}

export function lastEventOf(response: Response): number | undefined {
  return Number(response.headers.get(LAST_EVENT_HEADER)) || undefined;
}

/** The fields that a record has beyond those in `openapi.yaml`. They are JSON, and so values. */
export function asExtra(rest: object): Fields {
  return rest as Fields;
}

function keptHeaders(reply: BackendReply): Record<string, string> {
  return { [LAST_EVENT_HEADER]: headerOf(reply, LAST_EVENT_HEADER) ?? '' };
}

function toForm(body: unknown): URLSearchParams {
  const form = new URLSearchParams();
  const fields = body as Record<string, string | number | string[] | undefined>;
  for (const [name, value] of Object.entries(fields)) {
    if (Array.isArray(value)) for (const item of value) form.append(`${name}[]`, item);
    else if (value !== undefined) form.append(name, String(value));
  }
  return form;
}
