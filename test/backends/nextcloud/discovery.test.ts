import { request } from 'undici';
import { surfacesAt } from '../../support/client';
import { startGateway, type TestGateway } from '../../support/gateway';
import { describeWith, reference } from '../../support/requirements';
import { type StandIn, startStandIn } from './stand-in';
import { recorded } from './stand-in/recordings';

describeWith(reference, 'what a provider says of itself', () => {
  let nextcloud: StandIn;
  let gateway: TestGateway;

  async function read(path: string, method = 'GET') {
    const { statusCode, headers, body } = await request(gateway.url + path, { method });
    const text = await body.text();
    const cors = headers['access-control-allow-origin'];
    return { status: statusCode, cors, json: text && JSON.parse(text) };
  }

  async function capabilitiesOf(provider: string) {
    const alice = surfacesAt(`${gateway.url}/${provider}`).v2.as('alice', 'alice-pass-0001');
    return (await alice.get('cloud/capabilities')).data.capabilities;
  }

  beforeAll(async () => {
    nextcloud = await startStandIn();
    const { url } = nextcloud;
    const modules = ['activity', 'sharing', 'federation', 'provisioning'];
    const services = Object.fromEntries(modules.map((name) => [name, 'cloud']));
    gateway = await startGateway({
      backends: {
        cloud: { type: 'nextcloud', url, relay: { webdav: true } },
        plain: { type: 'nextcloud', url },
        here: { type: 'local' },
      },
      providers: [
        { id: 'all', auth: 'cloud', services: { ...services, privatedata: 'here' } },
        { id: 'shares', auth: 'plain', services: { sharing: 'plain' } },
        { id: 'people', auth: 'plain', services: { person: 'plain' } },
        { id: 'open', services: { content: 'here', privatedata: 'here' } },
      ],
    });
  });
  afterAll(async () => {
    await gateway.close();
    await nextcloud.close();
  });

  test.each([
    '/ocs-provider/',
    '/ocs-provider',
    '/all/ocs-provider/',
    '//ocs-provider/',
    '/all//ocs-provider/',
  ])(
    '%s lists the endpoints of 2.0 where Nextcloud has them, for any site to read',
    async (path) => {
      const theirs = JSON.parse(String(recorded('provider list').body));
      const { share, webdav } = theirs.services.FEDERATED_SHARING.endpoints;
      theirs.services.FEDERATED_SHARING.endpoints = { share, webdav };
      expect(await read(path)).toEqual({ status: 200, cors: '*', json: theirs });
      expect(await read(path, 'OPTIONS')).toMatchObject({ status: 204, cors: '*' });
    },
  );

  test('the service list holds only what is served', async () => {
    expect(Object.keys((await read('/shares/ocs-provider/')).json.services)).toEqual(['SHARING']);
    expect((await read('/open/ocs-provider/')).json).toEqual({ version: 2, services: {} });
  });

  test("status.php is Nextcloud's, or else the gateway's own", async () => {
    const { extendedSupport, ...theirs } = JSON.parse(String(recorded('status.php').body));
    expect(await read('/status.php')).toMatchObject({ status: 200, cors: '*', json: theirs });
    expect((await read('/open/status.php')).json).toMatchObject({
      installed: true,
      productname: 'ocs-gateway',
    });
  });

  test('status.php tells of maintenance', async () => {
    nextcloud.inMaintenance = true;
    const { json } = await read('/people/status.php');
    nextcloud.inMaintenance = false;
    expect(json.maintenance).toBe(true);
  });

  test('capabilities hold only what the provider can serve', async () => {
    const all = await capabilitiesOf('all');
    expect(all).toMatchObject({
      core: { 'webdav-root': 'remote.php/webdav' },
      dav: { chunking: '1.0' },
      files_sharing: { api_enabled: true, federation: { incoming: true } },
    });
    for (const absent of ['notifications', 'ocm', 'files.directEditing', 'files_sharing.sharee']) {
      expect(all).not.toHaveProperty(absent);
    }

    const shares = await capabilitiesOf('shares');
    expect(Object.keys(shares).sort()).toEqual(['core', 'files_sharing', 'theming']);
    expect(shares).not.toHaveProperty('core.webdav-root');
    expect(shares).not.toHaveProperty('files_sharing.federation');
    expect(await capabilitiesOf('people')).not.toHaveProperty('files_sharing');
  });
});
