import type { IncomingMessage, ServerResponse } from 'node:http';
import { text } from 'node:stream/consumers';
import { listen } from '../../../support/servers';
import { Forum } from './forum';
import { Limits } from './limits';
import { listRoutes } from './lists';
import { peopleRoutes } from './people';
import { postingRoutes } from './posting';
import { type Call, loggedIn, notFound, Refusal, refuse, type Settings } from './request';
import { searchRoutes } from './search';
import { identify, sessionRoutes } from './sessions';
import { topicRoutes } from './topics';

const ROUTES = Object.entries({
  ...sessionRoutes,
  ...listRoutes,
  ...topicRoutes,
  ...searchRoutes,
  ...peopleRoutes,
  ...postingRoutes,
}).map(([route, handle]) => {
  const source = route.replaceAll('.', '\\.').replace(/\{(\w+)\}/g, '(?<$1>[^/]+)');
  return { route, handle, pattern: new RegExp(`^${source}$`) };
});

/** Discourse keeps these for a minute, for anonymous readers, once they were asked for twice. */
const CACHED_FOR_STRANGERS = /^GET \/(categories|latest|search|t\/\{id\})\.json$/;
const CACHED_MS = 60_000;
/** nginx, which stands in front of every site, takes no longer request line. */
const MAX_ADDRESS_LENGTH = 8192;

export interface Exchange {
  /** Such as `GET /t/{id}.json`. */
  route: string;
  query: URLSearchParams;
  body?: unknown;
  /** Who Discourse took the caller for. */
  user?: string;
  via?: Call['via'];
  status: number;
  reply?: unknown;
}

/**
 * A Discourse site in memory. It follows the source of 3.4, of its solved and calendar plugins,
 * and the published OpenAPI file, and sends some of each reply's fields, not all.
 */
export class DiscourseStandIn {
  readonly forum = new Forum();
  readonly limits = new Limits(() => this.now());
  readonly exchanges: Exchange[] = [];
  readonly settings: Settings = {
    loginRequired: false,
    singleSignOn: false,
    readOnly: false,
    lazyCategories: false,
    solvedPlugin: true,
    eventsPlugin: true,
  };
  /** Answers every request while it is set, as a failing web server in front would. */
  outage?: Refusal;
  private skippedMs = 0;
  private readonly anonymousCache = new Map<string, { until: number; reply?: unknown }>();

  listen() {
    return listen((request, response) => void this.serve(request, response));
  }

  /** Moves the site's clock on, for its limits, cookies and cache. */
  skip(seconds: number) {
    this.skippedMs += seconds * 1000;
  }

  callsTo(route: string) {
    return this.exchanges.filter((exchange) => exchange.route === route);
  }

  private now() {
    return Date.now() + this.skippedMs;
  }

  private async serve(request: IncomingMessage, response: ServerResponse) {
    const { method = 'GET', url = '/', headers } = request;
    const { pathname, searchParams: query } = new URL(url, 'http://forum.test');
    const line = `${method} ${pathname}`;
    const found = ROUTES.find(({ pattern }) => pattern.test(line));
    const params = Object.entries(found?.pattern.exec(line)?.groups ?? {});
    const sent = await text(request);
    const body = sent && headers['content-type']?.includes('json') ? JSON.parse(sent) : undefined;
    const call: Call = {
      forum: this.forum,
      settings: this.settings,
      limits: this.limits,
      now: this.now(),
      route: found?.route ?? line,
      params: Object.fromEntries(params.map(([name, value]) => [name, decodeURIComponent(value)])),
      query,
      headers,
      cookies: Object.fromEntries(headers.cookie?.split('; ').map((pair) => pair.split('=')) ?? []),
      body: body ?? {},
      replyHeaders: {},
    };

    let status = 200;
    let reply: unknown;
    try {
      this.admit(call, url);
      reply = this.throughCache(call, url, found?.handle ?? notFound);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      ({ status, body: reply } = error);
      Object.assign(call.replyHeaders, error.headers);
    }

    const { route, user, via } = call;
    const isJson = typeof reply === 'object';
    const bytes = isJson ? JSON.stringify(reply) : (reply as string | undefined);
    if (isJson) reply = JSON.parse(bytes as string);
    this.exchanges.push({ route, query, body, user: user?.username, via, status, reply });
    const type = isJson ? 'application/json' : status === 200 ? 'text/html' : 'text/plain';
    response.writeHead(status, { 'content-type': `${type}; charset=utf-8`, ...call.replyHeaders });
    response.end(bytes);
  }

  private admit(call: Call, url: string) {
    if (this.outage) throw this.outage;
    if (url.length > MAX_ADDRESS_LENGTH) throw new Refusal(414, 'Request-URI Too Large');
    if (!call.headers['api-key']) this.limits.count('address');
    identify(call);

    if (this.settings.loginRequired && !call.route.includes(' /session')) loggedIn(call);
    if (this.settings.readOnly && !call.route.startsWith('GET ')) {
      refuse(503, 'read_only', 'The site is in read only mode.');
    }
  }

  private throughCache(call: Call, url: string, handle: (call: Call) => unknown) {
    if (call.user || call.cookies._bypass_cache || !CACHED_FOR_STRANGERS.test(call.route)) {
      return handle(call);
    }
    const earlier = this.anonymousCache.get(url);
    const isRepeated = earlier !== undefined && earlier.until > call.now;
    if (isRepeated && earlier.reply) return earlier.reply;

    const reply = handle(call);
    this.anonymousCache.set(url, { until: call.now + CACHED_MS, ...(isRepeated && { reply }) });
    return reply;
  }
}
