import { request } from 'undici';
import { basic } from '../../../support/client';
import { listen } from '../../../support/servers';
import type { Form } from '../form';
import { configure } from '../site';
import { share, SHARES } from './sharing';

const PENDING = 'apps/files_sharing/api/v1/remote_shares/pending';

const scene = {
  chapter: '11-federation-ocs-peer',
  users: ['alice'],
  files: { '/fed.txt': 'one file\n' },
};

/** A server that speaks only the federated sharing of OCS 2.0, and takes every offer. */
function startPeer() {
  const endpoints = { share: '/ocs/v2.php/cloud/shares', webdav: '/public.php/webdav/' };
  const services = { FEDERATED_SHARING: { version: 1, endpoints } };
  return listen(({ url = '' }, response) => {
    const success = { ocs: { meta: { status: 'ok', statuscode: 200 }, data: null } };
    if (url === '/ocs-provider/') response.end(JSON.stringify({ version: 2, services }));
    else if (url.startsWith(endpoints.share)) response.end(JSON.stringify(success));
    else response.writeHead(404).end();
  });
}

export function federationChapter(form: Form) {
  const alice = form.as('alice');
  const otherServer = form.as();
  let peer: Awaited<ReturnType<typeof startPeer>>;

  const offer = (name: string, remoteId: number, token: string) => ({
    shareWith: 'alice',
    token,
    name,
    remoteId,
    owner: 'pat',
    remote: peer.url,
  });
  const photos = () => ({ ...offer('Photos', 6, 'PeerToken000002'), sharedBy: 'pat' });

  async function allowFederation(value: 'yes' | 'no') {
    for (const direction of ['incoming', 'outgoing']) {
      const key = `${direction}_server2server_share_enabled`;
      await configure(form.site(), 'files_sharing', key, value);
    }
  }

  describe('federation', () => {
    beforeAll(async () => void (peer = await startPeer()));
    afterAll(() => peer.close());

    form.chapter('with a server that speaks only OCS 2.0', scene, () => {
      test('takes an offer', async () => {
        const documents = offer('Documents', 5, 'PeerToken000001');
        await otherServer.gets('POST cloud/shares', documents, form.nothing);
        const id = expect.stringMatching(/^\d+$/);
        await alice.gets(`GET ${PENDING}`, {}, [{ id, name: '/Documents', owner: 'pat' }]);
      });

      test('refuses a faulty offer', async () => {
        await otherServer.isRefused('POST cloud/shares', { ...photos(), shareWith: 'nobody' }, 400);
        await otherServer.isRefused('POST cloud/shares', { ...photos(), owner: undefined }, 400);
      });

      test('lets the sender take an offer back', async () => {
        await otherServer.gets('POST cloud/shares/6/unshare', { token: 'wrong' }, form.nothing);
        await otherServer.gets('POST cloud/shares/5/unshare', { token: 'PeerToken000001' });
        await alice.gets(`GET ${PENDING}`, {}, []);
      });

      test('lets the recipient accept a file, read it and decline it', async () => {
        const file = { path: '/fed.txt', shareType: 6, shareWith: `pat@${peer.url}` };
        const { id, token } = await share(form, file, { share_type: 6 });
        await otherServer.gets(`POST cloud/shares/${id}/accept`, { token }, form.nothing);

        const headers = { authorization: basic(token) };
        const read = await request(`${form.gateway.url}/public.php/webdav/`, { headers });
        expect(await read.body.text()).toBe('one file\n');

        await otherServer.gets(`POST cloud/shares/${id}/decline`, { token: 'wrong' });
        await alice.gets(`GET ${SHARES}/${id}`, {}, [{ id }]);
        await otherServer.gets(`POST cloud/shares/${id}/decline`, { token }, form.nothing);
        await alice.isRefused(`GET ${SHARES}/${id}`, {}, [404, 200], 404);
      });

      test('says 503 when it is turned off', async () => {
        await allowFederation('no');
        try {
          await otherServer.isRefused('POST cloud/shares', photos(), 503);
          const token = 'PeerToken000002';
          await otherServer.isRefused('POST cloud/shares/6/unshare', { token }, 503);
        } finally {
          await allowFederation('yes');
        }
      });
    });
  });
}
