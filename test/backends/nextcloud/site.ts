import { request } from 'undici';
import { basic, OcsClient } from '../../support/client';
import { reference, type Requirement, variable } from '../../support/requirements';
import { startStandIn } from './stand-in';

const LIVE_URL = process.env.OCS_TEST_NEXTCLOUD_URL?.replace(/\/$/, '');
const ADMIN_PASSWORD = (LIVE_URL && process.env.OCS_TEST_NEXTCLOUD_PASSWORD) || 'admin-pass-0001';

export const isLive = Boolean(LIVE_URL);
export const liveServer = variable('OCS_TEST_NEXTCLOUD_URL', { optional: true });
export const anyServer: Requirement = isLive ? liveServer : reference;

export function passwordOf(id: string) {
  return id === 'admin' ? ADMIN_PASSWORD : `${id}-pass-0001`;
}

/** What a chapter of the recordings takes for given. */
export interface Scene {
  chapter: string;
  users: string[];
  hasPrivateData?: boolean;
  /** Further keys of the backend's entry. */
  backend?: object;
  groups?: Record<string, string[]>;
  /** alice's files. A path that ends in a slash is a folder. */
  files?: Record<string, string>;
}

/** A Nextcloud to test against. The stand-in needs no setting up: its answers have the effects. */
export interface Site {
  url: string;
  stage(scene: Scene): Promise<void>;
  /** A request that goes past the gateway, for the sake of its effect. */
  behindTheScenes(user: string, method: string, path: string, body?: string): Promise<void>;
  /** Ends a scene, and throws if it left a request unanswered. */
  clear(): Promise<void>;
  close(): Promise<void>;
}

export async function openSite(): Promise<Site> {
  if (LIVE_URL) return LiveSite.open(LIVE_URL);

  const standIn = await startStandIn();
  return {
    url: standIn.url,
    stage: async ({ chapter }) => standIn.open(chapter),
    behindTheScenes: async () => undefined,
    clear: async () => expect(standIn.unanswered).toEqual([]),
    close: standIn.close,
  };
}

/** Changes a setting of an app, as its administrator would. */
export function configure(site: Site, app: string, key: string, value: string) {
  const path = `ocs/v2.php/apps/provisioning_api/api/v1/config/apps/${app}/${key}`;
  return site.behindTheScenes('admin', 'POST', path, `value=${value}`);
}

const NAMES: Record<string, string> = { alice: 'Alice Arden', bob: 'Bob Brandt' };

class LiveSite implements Site {
  private readonly admin: OcsClient;

  private constructor(readonly url: string) {
    const client = new OcsClient(`${url}/ocs/v2.php/cloud/`, { 'ocs-apirequest': 'true' });
    this.admin = client.as('admin', ADMIN_PASSWORD);
  }

  /** The suite deletes every user and group, so it takes only a server that has none. */
  static async open(url: string) {
    const site = new LiveSite(url);
    const found = [...(await site.all('users')), ...(await site.all('groups'))];
    if (found.length > 0) {
      throw new Error(`The suite needs a Nextcloud with only "admin", but found: ${found}`);
    }
    return site;
  }

  async stage({ users, groups = {}, files = {} }: Scene) {
    for (const userid of users) {
      const profile = NAMES[userid] && {
        displayName: NAMES[userid],
        email: `${userid}@cloud.example`,
      };
      await this.change('POST', 'users', { userid, password: passwordOf(userid), ...profile });
    }
    for (const [groupid, members] of Object.entries(groups)) {
      await this.change('POST', 'groups', { groupid });
      for (const id of members) await this.change('POST', `users/${id}/groups`, { groupid });
    }
    for (const [path, content] of Object.entries(files)) {
      const escaped = path.split('/').map(encodeURIComponent).join('/');
      const method = path.endsWith('/') ? 'MKCOL' : 'PUT';
      await this.behindTheScenes('alice', method, `remote.php/webdav${escaped}`, content);
    }
  }

  async behindTheScenes(user: string, method: string, path: string, body?: string) {
    const headers = {
      authorization: basic(user, passwordOf(user)),
      'ocs-apirequest': 'true',
      ...(path.startsWith('ocs/') && { 'content-type': 'application/x-www-form-urlencoded' }),
    };
    const reply = await request(`${this.url}/${path}`, { method, headers, body });
    const text = await reply.body.text();
    if (reply.statusCode >= 300) throw new Error(`${method} ${path}: ${reply.statusCode} ${text}`);
  }

  async clear() {
    for (const id of await this.all('users')) {
      await this.change('DELETE', `users/${encodeURIComponent(id)}`);
    }
    for (const id of await this.all('groups')) {
      await this.change('DELETE', `groups/${encodeURIComponent(encodeURIComponent(id))}`);
    }
  }

  async close() {}

  private async all(kind: 'users' | 'groups'): Promise<string[]> {
    const { data, message } = await this.admin.get(kind);
    if (!data[kind]) throw new Error(`Cannot list ${kind} as "admin": ${message}`);
    return data[kind].map(String).filter((id: string) => id !== 'admin');
  }

  private async change(method: string, path: string, parameters = {}) {
    const { code, message } = await this.admin.send(method, path, parameters);
    if (code !== 200) throw new Error(`${method} ${path}: ${code} ${message}`);
  }
}
