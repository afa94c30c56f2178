import type { IncomingMessage, ServerResponse } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { listen } from '../../../support/servers';
import { Backend, BLOCKS, type Call, ObsError, Project } from './backend';

const BASE =
  '<project name="Base"><repository name="standard"><arch>x86_64</arch></repository></project>';

const DISTRIBUTIONS = `<distributions>
  <distribution vendor="openSUSE" version="Tumbleweed" id="1">
    <name>openSUSE Tumbleweed</name><reponame>openSUSE_Tumbleweed</reponame>
    <project>openSUSE:Factory</project><repository>snapshot</repository>
    <architecture>i586</architecture><architecture>x86_64</architecture>
  </distribution>
</distributions>`;

/** The OBS frontend, which adds logins, permissions and named errors to the backend. */
export class Frontend extends Backend {
  readonly users = new Map<string, { password: string; isConfirmed?: boolean }>();
  readonly calls: (Call & { login?: string })[] = [];
  /** Sees each call first. It may throw an `ObsError`, or answer and give `true`. */
  intercept?: (call: Call, response: ServerResponse) => unknown;

  constructor() {
    super();
    this.projects.set('Base', new Project(BASE));
  }

  async handle(request: IncomingMessage, response: ServerResponse) {
    const url = new URL(request.url ?? '', 'http://obs');
    const call = {
      method: request.method ?? '',
      path: url.pathname.split('/').slice(1).map(decodeURIComponent),
      query: url.searchParams,
      body: await buffer(request),
    };
    const pair = Buffer.from(request.headers.authorization?.slice(6) ?? '', 'base64').toString();
    const [login, ...password] = pair.split(':');
    this.calls.push({ ...call, login });

    try {
      if (this.intercept?.(call, response) === true) return;
      if (call.path[0] === 'public') call.path = call.path.slice(1);
      else this.authorize(call, login, password.join(':'));
      const reply = call.path[0] === 'distributions' ? DISTRIBUTIONS : this.answer(call);
      if (reply !== BLOCKS) response.end(reply);
    } catch (error) {
      if (!(error instanceof ObsError)) throw error;
      if (request.headers.accept !== 'application/xml') response.writeHead(302, { location: '/' });
      else response.writeHead(error.status, { 'x-opensuse-errorcode': error.code });
      response.end(`<status code="${error.code}"><summary>${error.message}</summary></status>`);
    }
  }

  private authorize(
    { method, path: [, project, name], body }: Call,
    login: string,
    password: string,
  ) {
    const user = this.users.get(login);
    if (!login) throw new ObsError(401, 'Anonymous user is not allowed here', 'anonymous_user');
    if (user?.password !== password) {
      throw new ObsError(401, 'Unknown user or invalid password', 'authentication_required');
    }
    if (user.isConfirmed === false) {
      throw new ObsError(403, 'User is registered but not yet approved', 'unconfirmed_user');
    }
    if (method === 'GET') return;

    if (name === '_meta' && !this.projects.has(project)) {
      if (!`${project}:`.startsWith(`home:${login}:`)) {
        throw new ObsError(
          403,
          `No permission to create '${project}'`,
          'create_project_no_permission',
        );
      }
    } else if (!this.project(project).meta.includes(`userid="${login}" role="maintainer"`)) {
      throw new ObsError(403, 'You are not authorized', 'update_project_not_authorized');
    }
    const isMeta = /^<(project|package) /.test(body.toString('latin1', 0, 10));
    if (isMeta && !/<title>.*<\/title>\s*<description/.test(String(body))) {
      throw new ObsError(400, 'Expecting an element description', 'validation_failed');
    }
  }
}

export async function startFrontend() {
  const obs = new Frontend();
  const { url, close } = await listen((request, response) => void obs.handle(request, response));
  return Object.assign(obs, { url, close });
}
