import type { IncomingMessage, ServerResponse } from 'node:http';
import { childOf, readXml } from '../../../src/core/xml/read';
import { OcsClient } from '../../support/client';
import type { TestGateway } from '../../support/gateway';
import { describeWith, reference } from '../../support/requirements';
import { gatewayFor } from './gateway';
import { send, type StandIn, startStandIn } from './stand-in';
import { recorded } from './stand-in/recordings';

type Fault = (request: IncomingMessage, response: ServerResponse) => unknown;

function replaying(name: string, chapter?: string): Fault {
  return (_request, response) => send(response, recorded(name, chapter));
}

function answering(status: number, body = '', headers = {}): Fault {
  return (_request, response) => send(response, { status, headers, body });
}

const PAGE = '<!DOCTYPE html><title>Log in</title>';

/** What goes wrong, the status that a call then gets, and the one that a login gets. */
const FAULTS: [string, Fault, number, number][] = [
  ['a bare JSON message', replaying('no OCS-APIRequest header'), 503, 503],
  ['an empty 400', replaying('create with no userid'), 400, 503],
  ['an empty 405', replaying('wrong method'), 503, 503],
  ['an untrusted domain', answering(400, PAGE, { 'content-type': 'text/html' }), 503, 503],
  ['maintenance', replaying('v2 JSON', '16'), 503, 503],
  ['an empty 429', replaying('the 21st share in 10 minutes'), 429, 429],
  ['its lock-out', replaying('carol, wrong password 12'), 429, 429],
  ['a crash', replaying('subfiles with no path'), 503, 503],
  ['a redirect to a login page', answering(302, '', { location: '/index.php/login' }), 503, 503],
  ['a login page', answering(200, PAGE, { 'content-type': 'text/html' }), 503, 503],
  ["some proxy's 401", answering(401, PAGE, { 'www-authenticate': 'Basic' }), 503, 503],
  ['half a reply', answering(200, '{"ocs":{"meta":{"status":"ok","statusc'), 503, 503],
  ['a dropped connection', (request) => request.socket.destroy(), 503, 503],
];

describeWith(reference, 'a Nextcloud in trouble', () => {
  let nextcloud: StandIn;
  let gateway: TestGateway;
  const as = (id: string) => gateway.v2.as(id, `${id}-pass-0001`);

  beforeAll(async () => void (nextcloud = await startStandIn()));
  afterAll(() => nextcloud.close());
  beforeEach(async () => {
    nextcloud.open('04-groups');
    gateway = await gatewayFor(nextcloud.url);
  });
  afterEach(() => gateway.close());

  test.each(FAULTS)('%s gives a full envelope', async (_name, fault, ofCall, ofLogin) => {
    expect((await as('admin').get('cloud/user')).code).toBe(200);
    nextcloud.intercept = fault;
    nextcloud.requests.length = 0;

    const write = await as('admin').post('cloud/groups', { groupid: 'staff' });
    expect(JSON.parse(write.text).ocs).toEqual({
      meta: { status: 'failure', statuscode: ofCall, message: expect.stringMatching(/\w/) },
      data: null,
    });
    expect(write.http).toBe(ofCall);
    expect(nextcloud.requests.map(({ method }) => method)).toEqual(['POST']);

    const login = await as('bob').get('cloud/user', { format: 'xml' });
    const meta = childOf(await readXml(login.text), 'meta');
    expect(childOf(meta, 'status')?.text).toBe('failure');
    expect(login).toMatchObject({ code: ofLogin, http: ofLogin });
  });

  test('an outage is not remembered as a wrong password', async () => {
    nextcloud.inMaintenance = true;
    expect(await as('bob').get('cloud/user')).toMatchObject({
      code: 503,
      message: 'Nextcloud is in maintenance mode.',
    });
    nextcloud.inMaintenance = false;
    expect((await as('bob').get('cloud/user')).code).toBe(200);
  });

  test('a search finds 1,000 people, and no more', async () => {
    await as('admin').get('cloud/user');
    const search = (length: number) => {
      const data = Array.from({ length }, (_, n) => ({ id: `u${n}`, label: 'U', source: 'users' }));
      const meta = { status: 'ok', statuscode: 200, message: 'OK' };
      const headers = { 'content-type': 'application/json' };
      nextcloud.intercept = answering(200, JSON.stringify({ ocs: { meta, data } }), headers);
      return gateway.v1.as('admin', 'admin-pass-0001').get('person/data', { name: length });
    };

    expect((await search(1000)).total).toBe(1000);
    expect((await search(1001)).message).toContain('More than 1000 people');
  });

  test('a success without the data that it should hold is a failure', async () => {
    await as('admin').get('cloud/user');
    nextcloud.intercept = replaying('create staff');
    for (const path of ['cloud/groups', 'cloud/users/bob', 'cloud/capabilities']) {
      expect(await as('admin').get(path)).toMatchObject({ code: 996, http: 500 });
    }
  });

  test.each([
    ['PUT', 'ocs/v2.php/cloud/users/ID'],
    ['DELETE', 'ocs/v2.php/cloud/users/ID/groups'],
    ['GET', 'ocs/v2.php/cloud/groups/ID'],
    ['POST', 'ocs/v2.php/cloud/shares/ID/accept'],
    ['DELETE', 'ocs/v2.php/apps/files_sharing/api/v1/remote_shares/ID'],
    ['GET', 'ocs/v1/person/data/ID'],
  ])('a slash in the id of %s %s does not lead it to another call', async (method, route) => {
    await as('admin').get('cloud/user');
    nextcloud.intercept = replaying('create staff');
    nextcloud.requests.length = 0;
    const admin = new OcsClient(`${gateway.url}/`).as('admin', 'admin-pass-0001');
    const fields = { key: 'email', value: 'x', groupid: 'staff' };
    await admin.send(method, route.replace('ID', 'bob%2Fdisable'), fields);

    const routed = nextcloud.requests.map(({ url }) => decodeURIComponent(url));
    expect(routed).not.toEqual([]);
    for (const path of routed) expect(path).toContain('/bob%2Fdisable');
  });

  test('requests that its web server refuses with a page do not cut it off', async () => {
    nextcloud.intercept = answering(400, PAGE, { 'content-type': 'text/html' });
    for (let n = 0; n < 8; n++) await gateway.v2.post('cloud/shares/1/accept');
    expect(nextcloud.requests).toHaveLength(8);

    nextcloud.intercept = undefined;
    expect((await as('admin').get('cloud/groups')).code).toBe(200);
  });

  test('requests that it refuses with a 500 do not cut it off', async () => {
    for (let n = 0; n < 8; n++) {
      expect((await as('admin').delete('cloud/apps/files')).code).toBe(400);
    }
    expect((await as('admin').get('cloud/groups')).code).toBe(200);
  });
});
