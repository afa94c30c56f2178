import { randomBytes } from 'node:crypto';
import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { request } from 'undici';
import { basic, OcsClient } from '../../../support/client';
import { attica, probes } from '../../../support/probes';
import { run } from '../../../support/processes';
import { describeWith, program, variable } from '../../../support/requirements';
import { scratchDir } from '../../../support/scratch';
import type { Form } from '../form';
import { liveServer, passwordOf } from '../site';

const PEER_URL = process.env.OCS_TEST_NEXTCLOUD_PEER_URL?.replace(/\/$/, '');
const secondServer = variable('OCS_TEST_NEXTCLOUD_PEER_URL', { optional: true });
const SHARING = 'apps/files_sharing/api/v1';

/** Above the size from which nextcloudcmd uploads in chunks. */
const LARGE_BYTES = 11_000_000;

const scene = {
  chapter: '14-v1-modules',
  users: ['alice', 'bob'],
  backend: { relay: { webdav: true } },
};

async function webDav(url: string, user: string, method: string, path: string, body?: string) {
  const headers = { authorization: basic(user, passwordOf(user)) };
  const reply = await request(`${url}/remote.php/webdav${path}`, { method, headers, body });
  return reply.body.text();
}

/** Other people's programs, with the gateway as their only address. */
export function clientsChapter(form: Form) {
  describeWith(probes, 'Attica', () => atticaLogsIn(form));
  describeWith([liveServer, program('nextcloudcmd')], 'nextcloudcmd', () => folderSyncs(form));
  describeWith([liveServer, secondServer], 'a second Nextcloud', () => serversShare(form));
}

function atticaLogsIn(form: Form) {
  form.chapter('speaks OCS 1.6', scene, () => {
    test("with Nextcloud's login", async () => {
      const login = { user: 'alice', password: passwordOf('alice') };
      const own = await attica(`${form.gateway.url}/providers.xml`, 'person.self', {}, login);
      expect(own.data).toMatchObject({ id: 'alice' });
    });
  });
}

function folderSyncs(form: Form) {
  async function sync(folder: string, url: string) {
    const login = ['--non-interactive', '-u', 'alice', '-p', passwordOf('alice')];
    const env = { HOME: scratchDir(), QT_QPA_PLATFORM: 'offscreen', LC_ALL: 'C.UTF-8' };
    expect((await run('nextcloudcmd', [...login, folder, url], { env })).status).toBe(0);
  }

  form.chapter('syncs', scene, () => {
    test("two folders, one at the root and one at the provider's address", async () => {
      const [here, there] = [scratchDir(), scratchDir()];
      const awkward = 'Ünï & co/a #1+%.txt';
      const large = randomBytes(LARGE_BYTES);
      mkdirSync(join(here, 'Ünï & co'));
      writeFileSync(join(here, awkward), 'awkward');
      writeFileSync(join(here, 'large'), large);

      await sync(here, form.gateway.url);
      await sync(there, `${form.gateway.url}/team`);
      renameSync(join(there, awkward), join(there, 'moved.txt'));
      await sync(there, `${form.gateway.url}/team`);
      await sync(here, form.gateway.url);

      expect(readFileSync(join(there, 'large')).equals(large)).toBe(true);
      expect(readFileSync(join(here, 'moved.txt'), 'utf8')).toBe('awkward');
    });
  });
}

function serversShare(form: Form) {
  form.chapter('shares a file', scene, () => {
    test("with a user at the gateway's address", async () => {
      const peer = String(PEER_URL);
      const path = `/${randomBytes(6).toString('hex')}.txt`;
      const sender = new OcsClient(`${peer}/ocs/v2.php/`, { 'ocs-apirequest': 'true' });
      await webDav(peer, 'admin', 'PUT', path, 'from afar');
      const offer = { path, shareType: 6, shareWith: `alice@${form.gateway.url}` };
      await sender.as('admin', passwordOf('admin')).post(`${SHARING}/shares`, offer);

      const alice = form.as('alice');
      const [{ id }] = await alice.gets(`GET ${SHARING}/remote_shares/pending`, {}, [
        { name: path },
      ]);
      await alice.gets(`POST ${SHARING}/remote_shares/pending/${id}`);
      expect(await webDav(form.gateway.url, 'alice', 'GET', path)).toBe('from afar');
      await webDav(peer, 'admin', 'DELETE', path);
    });
  });
}
