import type { IncomingHttpHeaders, IncomingMessage, ServerResponse } from 'node:http';
import { text } from 'node:stream/consumers';
import { listen } from '../../../support/servers';
import { Accounts, Throttle } from './accounts';
import { dataIn, recorded, type RecordedReply, withData } from './recordings';
import { parametersOf, type Question, Replay } from './replay';

type Interceptor = (request: IncomingMessage, response: ServerResponse) => unknown;

export type StandIn = Awaited<ReturnType<typeof startStandIn>>;

export function send(response: ServerResponse, { status, headers, body }: RecordedReply) {
  response.writeHead(status, headers).end(body ?? '');
}

/** A Nextcloud 33 that replays the recordings. `basePath` installs it in a folder. */
export async function startStandIn(basePath = '') {
  const nextcloud = new RecordedNextcloud(basePath);
  const server = await listen((request, response) => {
    nextcloud.serve(request, response).catch((error) => response.writeHead(500).end(String(error)));
  });
  return Object.assign(nextcloud, { url: server.url + basePath, close: server.close });
}

class RecordedNextcloud {
  readonly requests: { method: string; url: string; headers: IncomingHttpHeaders }[] = [];
  /** Requests that the recordings do not answer. */
  readonly unanswered: Question[] = [];
  accounts = new Accounts();
  logins = new Throttle();
  links = new Throttle();
  trustsProxy = false;
  inMaintenance = false;
  /** Answers in place of the recordings once the login has passed, unless it returns `false`. */
  intercept?: Interceptor;
  private readonly replay = new Replay();

  constructor(private readonly basePath: string) {}

  /** Starts afresh, at the top of one file of the recordings. */
  open(chapter = '') {
    this.replay.open(chapter);
    this.requests.length = this.unanswered.length = 0;
    this.accounts = new Accounts();
    this.logins = new Throttle();
    this.links = new Throttle();
    this.trustsProxy = this.inMaintenance = false;
    this.intercept = undefined;
  }

  async serve(request: IncomingMessage, response: ServerResponse) {
    const { method = '', url = '', headers } = request;
    this.requests.push({ method, url, headers });
    const path = url.slice(this.basePath.length).split('?')[0];
    const cookies = recorded('own user, with the cookies it sets').headers['Set-Cookie'];
    response.setHeader('set-cookie', cookies);

    const asker = this.admit(request, path);
    if (typeof asker !== 'string') return send(response, asker);
    if (this.intercept && this.intercept(request, response) !== false) return;

    const parameters = parametersOf(url, await text(request), headers['content-type']);
    const question = { asker, method, path, parameters };
    const reply = this.replay.answer(question);
    if (!reply) {
      this.unanswered.push(question);
      return send(response, { status: 501, headers: {}, body: 'Not recorded.' });
    }
    if (reply.status === 200) this.accounts.follow(question);
    send(response, path.endsWith('/capabilities') ? this.withDelay(reply, request) : reply);
  }

  /** Gives who asks, or the refusal. */
  private admit(request: IncomingMessage, path: string): string | RecordedReply {
    if (path === '/status.php') return this.inMaintenance ? recorded('status.php', '16') : '';
    const isOcs = path.startsWith('/ocs/');
    if (this.inMaintenance) return recorded(isOcs ? 'v2 JSON' : 'public WebDAV', '16');

    const [scheme, value = ''] = request.headers.authorization?.split(' ') ?? [];
    const login = Buffer.from(value, 'base64').toString();
    const address = this.addressOf(request);
    if (path.startsWith('/public.php/')) return this.admitToLink(login, address);
    if (scheme === 'Bearer') {
      return this.accounts.userWithToken(value) ?? recorded('revoked app password as Bearer');
    }
    if (isOcs && request.headers['ocs-apirequest'] !== 'true') {
      return recorded('no OCS-APIRequest header');
    }
    if (scheme === 'Basic') return this.admitUser(login, address, isOcs);
    return path.startsWith('/remote.php/') ? recorded('no credentials', '07') : '';
  }

  private admitUser(login: string, address: string, isOcs: boolean) {
    if (this.logins.locksOut(address)) {
      return recorded(isOcs ? 'carol, wrong password 12' : 'WebDAV', '15');
    }
    const [name, ...secret] = login.split(':');
    const user = this.accounts.userWith(name, secret.join(':'));
    if (user) this.logins.forgive(address, name);
    else this.logins.fail(address, name);
    return user ?? recorded('wrong password', isOcs ? '02' : '07');
  }

  private admitToLink(login: string, address: string) {
    if (login === '') return recorded('no credentials', '07');
    if (this.links.locksOut(address)) return recorded('a good link token from the same address');
    if (this.accounts.hasLink(login)) return login;
    this.links.fail(address, login);
    return recorded('unknown token');
  }

  private addressOf({ headers, socket }: IncomingMessage) {
    const named = String(headers['x-forwarded-for'] ?? '').split(/, */);
    return (this.trustsProxy && named.at(-1)) || String(socket.remoteAddress);
  }

  private withDelay(reply: RecordedReply, request: IncomingMessage) {
    const address = this.addressOf(request);
    const failures = this.logins.countFor(address) + this.links.countFor(address);
    const data = dataIn(reply);
    data.capabilities.bruteforce.delay = failures && 100 * 2 ** failures;
    return withData(reply, data);
  }
}
