import type { IncomingHttpHeaders, IncomingMessage, ServerResponse } from 'node:http';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { listen } from '../../support/servers';
import { answerApi } from './api';
import { CATEGORIES, generateItems, type StoreCategory, type StoreItem } from './catalogue';
import { failure, toJson, toXml } from './envelope';
import { FileHost } from './file-host';

export * from './catalogue';
export { ASKER_ADDRESS, PICTURE } from './file-host';

/** `throttled` is OCS status 200 with HTTP 200. */
export type Fault = 'html' | 'empty' | 'throttled' | 'hang' | 'http429' | 'http500' | 'cutOff';

export interface StoreCall {
  method: string;
  /** Below `/ocs/v1/`, without a final slash. */
  path: string;
  parameters: URLSearchParams;
  headers: IncomingHttpHeaders;
}

export interface StoreOptions {
  items?: StoreItem[];
  categories?: StoreCategory[];
  /** Puts files on an origin of their own, which a gateway must then list in `fileOrigins`. */
  separateFileHost?: boolean;
  port?: number;
}

const BASE = '/ocs/v1/';
const WEB_PAGE = '<!DOCTYPE html>\n<html><body><h1>Something went wrong</h1><hr></body></html>';

/**
 * A stand-in for the KDE Store and its file host, after their published source. Change `items` at
 * will: unlike the store, it has no cache of its own.
 */
export class KdeStore {
  /** The OCS base address, ending in a slash. */
  url = '';
  users: Record<string, string> = { ann: 'secret-of-ann' };
  /** Logins by Bearer token. */
  tokens: Record<string, string> = {};
  fault?: Fault;
  /** Sent with `http429`. */
  retryAfterSeconds?: number;
  /** Holds back each reply, which shows the data as it was when the request came. */
  delayMs = 0;
  /** Like `delayMs`, until the promise that it gives is settled. */
  hold?: (call: StoreCall) => Promise<unknown> | undefined;
  calls: StoreCall[] = [];
  /** Moves the store's clock, which links expire by. */
  clockOffsetMs = 0;
  readonly fileHost: FileHost = new FileHost(this);

  private servers: Awaited<ReturnType<typeof listen>>[] = [];

  constructor(
    public items: StoreItem[],
    public categories: StoreCategory[],
  ) {}

  now() {
    return Date.now() + this.clockOffsetMs;
  }

  /** The calls to exactly this path, such as `content/data`, or all of them. */
  count(path?: string) {
    return this.calls.filter((call) => path === undefined || call.path === path).length;
  }

  item(id: number | string) {
    const item = this.items.find((each) => each.id === Number(id));
    if (!item) throw new Error(`The store has no item ${id}.`);
    return item;
  }

  /** Ends all faults and forgets all calls. */
  reset() {
    this.fault = this.retryAfterSeconds = this.hold = this.fileHost.fault = undefined;
    this.delayMs = 0;
    this.calls = [];
    this.fileHost.requests = [];
  }

  async open({ port, separateFileHost }: StoreOptions) {
    const handler = (request: IncomingMessage, response: ServerResponse) => {
      this.answer(request, response).catch(() => response.destroy());
    };
    const api = await listen(handler, port);
    const files = separateFileHost ? await listen(handler) : api;
    this.servers = [...new Set([api, files])];
    this.url = api.url + BASE;
    this.fileHost.url = files.url;
  }

  async close() {
    await Promise.all(this.servers.splice(0).map((server) => server.close()));
  }

  private async answer(request: IncomingMessage, response: ServerResponse) {
    const { method = 'GET', headers } = request;
    const { pathname, searchParams } = new URL(request.url ?? '', this.url);
    if (this.fileHost.serves(pathname)) return this.fileHost.answer(pathname, response);
    if (!pathname.startsWith(BASE)) return webPage(response, pathname === '/' ? 200 : 500);

    const form = new URLSearchParams(await text(request));
    const parameters = new URLSearchParams([...searchParams, ...form]);
    const path = pathname.slice(BASE.length).replace(/\/$/, '');
    const call = { method, path, parameters, headers };
    this.calls.push(call);

    const send = this.prepare(call);
    await this.hold?.(call);
    if (this.delayMs > 0) await sleep(this.delayMs);
    send(response);
  }

  private prepare(call: StoreCall): (response: ServerResponse) => void {
    const { fault } = this;
    if (fault === 'hang') return () => undefined;
    if (fault === 'empty') return (response) => response.end();
    if (fault === 'html') return (response) => webPage(response, 200);
    if (fault === 'http500') return (response) => webPage(response, 500);
    if (fault === 'http429') {
      const seconds = this.retryAfterSeconds;
      return (response) =>
        webPage(seconds ? response.setHeader('retry-after', seconds) : response, 429);
    }

    const user = this.userOf(call.headers);
    if (!fault && !user && /^(person\/self|content\/vote)/.test(call.path)) {
      return (response) => webPage(response.setHeader('www-authenticate', 'Basic'), 401);
    }
    const answer =
      fault === 'throttled'
        ? failure(200, 'too many API requests in the last 15 minutes from your IP address')
        : answerApi(this, { ...call, user });
    if (!answer) return (response) => webPage(response, 500);

    const isJson =
      call.parameters.get('format') === 'json' || call.headers.accept === 'application/json';
    const body = isJson ? toJson(answer) : toXml(answer);
    return (response) =>
      response
        .writeHead(200, {
          'content-type': `application/${isJson ? 'json' : 'xml'}; charset=UTF-8`,
          'cache-control': 'max-age=1800',
          'last-modified': new Date(this.now()).toUTCString(),
        })
        .end(fault === 'cutOff' ? body.slice(0, -20) : body);
  }

  private userOf({ authorization = '' }: IncomingHttpHeaders) {
    if (authorization.startsWith('Bearer ')) return this.tokens[authorization.slice(7)];
    const pair = Buffer.from(authorization.replace(/^Basic /, ''), 'base64').toString();
    return Object.keys(this.users).find((login) => pair === `${login}:${this.users[login]}`);
  }
}

function webPage(response: ServerResponse, status: number) {
  response.writeHead(status, { 'content-type': 'text/html' }).end(WEB_PAGE);
}

/** Starts the stand-in on loopback, by default with 100 generated items and the user `ann`. */
export async function startKdeStore(options: StoreOptions = {}) {
  const { items = generateItems(100), categories = structuredClone(CATEGORIES) } = options;
  const store = new KdeStore(items, categories);
  await store.open(options);
  return store;
}
