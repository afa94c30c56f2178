import { unescape } from 'node:querystring';
import { dataIn, type Exchange, exchanges, recorded, withData } from './recordings';

const SHARES = '/ocs/v2.php/apps/files_sharing/api/v1/shares';
const EVENTS = '/ocs/v2.php/apps/activity/api/v2/activity';
const APPS = '/ocs/v2.php/cloud/apps';
const GROUP = /^\/ocs\/v2\.php\/cloud\/groups\/[^/]+$/;
const PEOPLE = '/ocs/v2.php/core/autocomplete/get';

export interface Question {
  /** A user's id or a link's login. Empty for a stranger. */
  asker: string;
  method: string;
  path: string;
  parameters: Record<string, string>;
}

export function parametersOf(url: string, body: string | null, type = '') {
  const inBody = type.includes('json') ? JSON.parse(body ?? '{}') : (body ?? '');
  const isForm = /json|urlencoded/.test(type);
  return Object.fromEntries([
    ...new URLSearchParams(url.split('?')[1]),
    ...new URLSearchParams(isForm ? inBody : ''),
  ]);
}

/**
 * Answers from the recordings. One request can have several, as when a user is created twice, so
 * each write moves a bookmark through the chapter, and the next answer after it is given.
 */
export class Replay {
  private chapter = '';
  private bookmark = -1;
  private readonly known = exchanges()
    .filter(isOrdinary)
    .map((exchange, position) => ({ ...exchange, position, key: keyOf(questionIn(exchange)) }));

  open(chapter: string) {
    this.chapter = chapter;
    this.bookmark = -1;
  }

  answer(question: Question) {
    const key = keyOf(question);
    const everywhere = this.known.filter((exchange) => exchange.key === key);
    const here = everywhere.filter(({ chapter }) => chapter === this.chapter);
    const next = here.find(({ position }) => position > this.bookmark) ?? here.at(-1);
    if (next && question.method !== 'GET') this.bookmark = next.position;
    return (next ?? everywhere[0])?.response ?? this.infer(question);
  }

  /** The few answers that follow from a recording of a like request. */
  private infer({ asker, method, path }: Question) {
    if (method === 'PROPFIND' && path === '/public.php/webdav/') {
      return recorded('PROPFIND on a file link');
    }
    if (method !== 'GET') return undefined;
    if (path === EVENTS) return recorded('newer API: past the end');
    if (path === APPS && asker !== 'admin') return recorded('apps.list as an ordinary user');
    if (path === '/ocs/v2.php/cloud/user') {
      const own = recorded('own user, with the cookies it sets');
      return withData(own, { ...dataIn(own), id: asker, displayname: asker });
    }
    const share = this.known
      .filter(({ request }) => request.method === 'POST' && request.path.startsWith(`${SHARES}?`))
      .map(({ response }) => dataIn(response))
      .find(({ id }) => path === `${SHARES}/${id}`);
    return share && withData(recorded('get a share'), [share]);
  }
}

/** The stand-in works out for itself what depends on logins, headers and the server's state. */
function isOrdinary({ chapter, request, response }: Exchange) {
  const isXml = request.path.startsWith('/ocs/') && !request.path.includes('format=json');
  const isAboutTheServer = /^(02|15|16)/.test(chapter) && !request.path.includes('/core/');
  return !isXml && !isAboutTheServer && ![401, 412].includes(response.status);
}

function questionIn({ login = '', request, response }: Exchange): Question {
  const { method, path, body, headers } = request;
  return {
    asker: path.startsWith('/public.php') ? login : String(response.headers['X-User-Id'] ?? ''),
    method,
    path: path.split('?')[0],
    parameters: parametersOf(path, body, headers['Content-Type']),
  };
}

function keyOf({ asker, method, path, parameters }: Question) {
  const { format, ownerFederatedId, ...rest } = parameters;
  // A server may always give fewer than were asked for.
  if (path === EVENTS || path === PEOPLE) delete rest.limit;
  // An expiry must lie ahead, so its year moves on.
  if (rest.expireDate) rest.expireDate = rest.expireDate.slice('YYYY-'.length);
  // Nextcloud decodes a group's id twice.
  const meant = GROUP.test(path) ? unescape(unescape(path).replaceAll('+', ' ')) : path;
  const key = JSON.stringify([asker, method, meant, Object.entries(rest).sort()]);
  // The other server of the recordings is one on loopback here.
  return key.replace(/http:\/\/127\.0\.0\.1:\d+/g, 'http://peer.example');
}
