import { randomBytes } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { text } from 'node:stream/consumers';
import { listen } from '../../../support/servers';
import { type Account, Accounts, now } from './accounts';
import { editcircle, getcircle } from './circles';
import { getinbox, sendmessage, setmessageread } from './inbox';
import { getdaycounts, getevents, getreadpage, postevent } from './journals';
import { type Data, Fault, readCall, type Sent, writeFault, writeResult } from './wire';

type Handler = (me: Account, args: Sent, accounts: Accounts) => Data;

/** A Dreamwidth site's XML-RPC interface, with its limits and faults. */
export class Dreamwidth {
  readonly accounts = new Accounts();
  readonly sessions = new Map<string, Account>();
  /** Calls a minute from an address without a login cookie, and from a user with one. */
  readonly limits = { address: 30, user: 100 };
  /** `counted` is the user whose limit the call counted against, or `address`. */
  readonly calls: { method: string; args: Sent; counted: string; at: number; fault?: unknown }[] =
    [];
  /** While this is set, messages wait here instead of being delivered. */
  queue?: (() => void)[];
  /** Replaces the reply to a method, as a recording or a broken server would. */
  readonly replies = new Map<string, string | Buffer>();
  private sessionCount = 0;

  private readonly methods: Record<string, Handler> = {
    getreadpage,
    getevents,
    getdaycounts,
    postevent,
    getinbox,
    setmessageread,
    getcircle,
    editcircle,
    login: (me, args) => ({
      userid: me.userid,
      fullname: me.fullname,
      defaultpicurl: args.getpickws && args.getpickwurls ? me.picture : undefined,
    }),
    sessiongenerate: (me) => {
      const auth = randomBytes(5).toString('hex');
      const ljsession = `v1:u${me.userid}:s${++this.sessionCount}:a${auth}//`;
      this.sessions.set(ljsession, me);
      return { ljsession };
    },
    sessionexpire: (me, { expire }) => {
      for (const cookie of this.sessions.keys()) {
        const isNamed = (id: string) => cookie.startsWith(`v1:u${me.userid}:s${id}:`);
        if (expire.some(isNamed)) this.sessions.delete(cookie);
      }
      return {};
    },
    sendmessage: (me, args) => {
      const { reply, deliver } = sendmessage(me, args, this.accounts);
      if (this.queue) this.queue.push(deliver);
      else deliver();
      return reply;
    },
  };

  async handle(request: IncomingMessage, response: ServerResponse) {
    if (request.method !== 'POST' || request.url !== '/interface/xmlrpc') {
      return response.writeHead(404, { 'content-type': 'text/html' }).end('<h1>Not Found</h1>');
    }
    const { method, args } = readCall(await text(request));
    const remote = this.sessions.get(
      /ljsession=([^;]+)/.exec(request.headers.cookie ?? '')?.[1] ?? '',
    );
    const call: (typeof this.calls)[0] = {
      method,
      args,
      counted: remote?.name ?? 'address',
      at: now(),
    };
    this.calls.push(call);

    const recent = this.calls.filter(
      ({ counted, at }) => counted === call.counted && at > now() - 60,
    );
    if (recent.length > this.limits[remote ? 'user' : 'address']) {
      response.writeHead(429, { 'content-type': 'text/html', 'retry-after': '60' });
      return response.end('<h1>429 Too Many Requests</h1>');
    }

    response.setHeader('content-type', 'text/xml');
    try {
      const byCookie = request.headers['x-lj-auth'] === 'cookie' ? remote : undefined;
      response.end(this.replies.get(method) ?? writeResult(this.answer(method, args, byCookie)));
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      call.fault = error.code;
      response.end(writeFault(error));
    }
  }

  callsBy({ name }: Account, method?: string) {
    return this.calls.filter(
      (call) => call.args.username === name && call.method === (method ?? call.method),
    );
  }

  private answer(method: string, args: Sent, byCookie: Account | undefined) {
    if (method === 'getchallenge') return { auth_scheme: 'c0', challenge: `c0:${now()}:0:60:a:b` };
    if (!this.methods[method]) throw new Fault(201, 'Client error: Unknown method');
    return this.methods[method](this.authenticate(args, byCookie), args, this.accounts);
  }

  private authenticate(args: Sent, byCookie: Account | undefined) {
    const me = this.accounts.find(args.username);
    if (!me) throw new Fault(100, 'Invalid username');
    if (args.auth_method === 'cookie') {
      if (byCookie?.name !== args.username) throw new Fault(101, 'Invalid password');
      return me;
    }
    if (me.wrongPasswords.filter((at) => at > now() - 300).length >= 3) {
      throw new Fault(402, 'Client error: Your IP address is temporarily banned');
    }
    if (args.password === me.password || me.apiKeys.has(args.password)) return me;
    me.wrongPasswords.push(now());
    throw new Fault(101, 'Invalid password');
  }
}

export async function startDreamwidth() {
  const site = new Dreamwidth();
  const { url, close } = await listen((request, response) => void site.handle(request, response));
  return Object.assign(site, { url, close });
}
