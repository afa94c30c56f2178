import type { IncomingMessage, ServerResponse } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { listen } from '../../../support/servers';
import { calendar } from './calendar';
import { chronos } from './chronos';
import { folders, infostore, quota } from './drive';
import { logIn, sessionOf } from './login';
import { mail } from './mail';
import { group, jslob, user } from './people';
import { type Call, Fault, type Module, type Reply, SERVERS_WORDS } from './protocol';
import { type Form, State } from './state';

const BASE = '/ajax/';
const WINDOW_MS = 300_000;

const MODULES: Record<string, Module> = {
  ...{ user, group, jslob, mail, folders, infostore, quota, calendar, chronos },
  'config/folder/calendar': { GET: (call) => ({ data: Number(call.user.calendarFolder) }) },
};

/** What a test has happen to a call. */
export interface Mishap {
  /** Runs first, as another client's change would. */
  before?: () => unknown;
  fault?: Fault;
  /** Goes out beside the good reply. */
  warning?: Fault;
  /** A web page with this status, as from a proxy. */
  page?: number;
  times?: number;
}

/**
 * Stands in for an Open-Xchange server. It follows the published HTTP API and the middleware's
 * source; no recordings of a real server exist to hold it to.
 */
export class StandIn {
  readonly state: State;
  /** Each call so far, as `mail get`. */
  readonly calls: string[] = [];
  /** Every session id and cookie value that has been in use. */
  readonly secrets = new Set<string>();
  /** For one address in 5 minutes. */
  readonly limits = { calls: 1500, failedLogins: 50 };
  url = '';
  close: () => Promise<void>;
  private readonly mishaps = new Map<string, Mishap>();
  private window = { start: Date.now(), calls: 0, failedLogins: 0 };

  static async start(form: Form = 'chronos') {
    const standIn = new StandIn(form);
    const { url, close } = await listen((request, response) => standIn.handle(request, response));
    return Object.assign(standIn, { url: `${url}/ajax`, close });
  }

  private constructor(form: Form) {
    this.state = new State(form);
  }

  /** Applies to the next call of that name, or to the next `times`. */
  on(call: string, mishap: Mishap) {
    this.mishaps.set(call, { times: 1, ...mishap });
  }

  count(call: string) {
    return this.calls.filter((name) => name === call).length;
  }

  /** Forgets calls and mishaps, and starts the rate limits afresh. The data stays. */
  reset() {
    this.calls.length = 0;
    this.mishaps.clear();
    this.window = { start: Date.now(), calls: 0, failedLogins: 0 };
  }

  private async handle(request: IncomingMessage, response: ServerResponse) {
    const { pathname, searchParams } = new URL(request.url, 'http://stand-in');
    const body = await buffer(request);
    if (!pathname.startsWith(BASE)) return sendPage(response, 404);

    const module = pathname.slice(BASE.length);
    const query = Object.fromEntries(searchParams);
    const name = [module, query.action].join(' ').trim();
    this.calls.push(name);
    if (this.isOverLimit(name)) return sendPage(response.setHeader('retry-after', '120'), 429);

    const mishap = this.mishaps.get(name);
    if (mishap && --mishap.times === 0) this.mishaps.delete(name);
    await mishap?.before?.();
    if (mishap?.page) return sendPage(response, mishap.page);

    const context = { state: this.state, query };
    let reply: Reply;
    try {
      if (mishap?.fault) throw mishap.fault;
      reply =
        name === 'login login'
          ? this.logIn(query, body, request, response)
          : await this.dispatch(module, query, body, request);
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      reply = error.fields(context) as Reply;
    }
    if (name === 'login logout') return response.end();
    if (reply.file) return response.writeHead(200, reply.file.headers).end(reply.file.bytes);

    const warning = mishap?.warning?.fields(context);
    const json = JSON.stringify({ ...reply, ...warning, warnings: warning });
    const isForced = query.force_json_response === 'true' && this.state.form === 'chronos';
    if (name === 'infostore document' || (isUpload(request) && !isForced)) {
      return sendPage(response, 200, `<script>parent.callback_${query.action}(${json});</script>`);
    }
    response.writeHead(200, { 'content-type': 'text/javascript; charset=UTF-8' }).end(json);
  }

  private isOverLimit(name: string) {
    if (Date.now() - this.window.start > WINDOW_MS) {
      this.window = { start: Date.now(), calls: 0, failedLogins: 0 };
    }
    const isLockedOut = this.window.failedLogins >= this.limits.failedLogins;
    return ++this.window.calls > this.limits.calls || (name === 'login login' && isLockedOut);
  }

  private logIn(query, body: Buffer, request: IncomingMessage, response: ServerResponse) {
    if (request.method !== 'POST' || query.password) throw new Fault('SVL-0004', 'USER_INPUT');
    try {
      const form = Object.fromEntries(new URLSearchParams(body.toString()));
      const reply = logIn(this.state, form, request, response);
      this.secrets.add(reply.session).add(this.state.sessions.get(reply.session).secret);
      return reply as Reply;
    } catch (error) {
      this.window.failedLogins++;
      throw error;
    }
  }

  private async dispatch(module: string, query, body: Buffer, request: IncomingMessage) {
    const { state } = this;
    const session = sessionOf(state, query, request);
    if (module === 'login' && query.action === 'logout') {
      state.sessions.delete(session.id);
      return {};
    }
    if (session.user.hasSecondFactor) throw new Fault('MFA-0001', 'PERMISSION_DENIED');
    if (!MODULES[module] || (module === 'chronos' && state.form === 'calendar')) {
      throw new Fault('SVL-0007', 'USER_INPUT');
    }
    const action = MODULES[module][[request.method, query.action].join(' ').trim()];
    if (!action) throw new Fault('SVL-0001', 'USER_INPUT');

    const payload = isUpload(request) ? await readUpload(request, body) : { text: String(body) };
    return action({ state, user: session.user, query, ...payload });
  }
}

function isUpload({ headers }: IncomingMessage) {
  return headers['content-type']?.startsWith('multipart/form-data');
}

async function readUpload(
  request: IncomingMessage,
  body: Buffer,
): Promise<Pick<Call, 'text' | 'upload'>> {
  const headers = { 'content-type': request.headers['content-type'] };
  const form = await new Response(body, { headers }).formData();
  const file = form.get('file') as File;
  const upload = { name: file.name, type: file.type, bytes: Buffer.from(await file.arrayBuffer()) };
  return { text: String(form.get('json')), upload };
}

function sendPage(response: ServerResponse, status: number, content = SERVERS_WORDS) {
  response.writeHead(status, { 'content-type': 'text/html' }).end(`<html>${content}</html>`);
}
