import type { ServerResponse } from 'node:http';
import { request } from 'undici';
import { REMEMBER_LOGIN_MS } from '../../../src/core/auth/logins';
import { basic, OcsClient } from '../../support/client';
import type { TestGateway } from '../../support/gateway';
import { describeWith, reference } from '../../support/requirements';
import { eventually } from '../../support/servers';
import { from, gatewayFor } from './gateway';
import { send, type StandIn, startStandIn } from './stand-in';
import { recorded } from './stand-in/recordings';

const GATEWAY = '127.0.0.1';
const LINK = 'P6iQXQzYtgPwNGe';
const CALLERS = Array.from({ length: 30 }, (_, index) => index + 1);

describeWith(reference, 'failed logins in front of Nextcloud', () => {
  let nextcloud: StandIn;
  let gateway: TestGateway;

  async function start(backend = {}) {
    gateway = await gatewayFor(nextcloud.url, { relay: { webdav: true }, ...backend });
  }

  async function logIn(caller: number, login: string, password = `${login}-pass-0001`) {
    return (await gateway.v2.with(from(caller)).as(login, password).get('cloud/user')).http;
  }

  async function open(path: string, caller: number, login: string, password = '') {
    const headers = { ...from(caller), authorization: basic(login, password) };
    const reply = await request(gateway.url + path, { headers });
    await reply.body.dump();
    return reply.statusCode;
  }

  beforeAll(async () => void (nextcloud = await startStandIn()));
  afterAll(() => nextcloud.close());
  beforeEach(() => nextcloud.open());
  afterEach(async () => {
    jest.restoreAllMocks();
    await gateway?.close();
  });

  test('lock everyone out where nothing guards it', async () => {
    await start();
    const straight = new OcsClient(`${nextcloud.url}/ocs/v2.php/`, { 'ocs-apirequest': 'true' });
    for (let n = 0; n < 11; n++) await straight.as('carol', 'wrong').get('cloud/user');
    expect(await logIn(1, 'bob')).toBe(429);
  });

  test('stay below its lock-out, though a crowd sends them at once', async () => {
    await start();
    expect(await logIn(100, 'bob')).toBe(200);
    const statuses = await Promise.all(CALLERS.map((n) => logIn(n, 'carol', `guess ${n}`)));

    expect(statuses.filter((status) => status === 401)).toHaveLength(8);
    expect(statuses.filter((status) => status === 429)).toHaveLength(22);
    expect(nextcloud.logins.countFor(GATEWAY)).toBe(8);
    const groups = await gateway.v2.as('bob', 'bob-pass-0001').get('cloud/activity');
    expect(groups.code).toBe(200);
  });

  test('from one caller leave others their turn', async () => {
    await start();
    for (const n of CALLERS) await logIn(1, 'carol', `guess ${n}`);
    expect(await logIn(1, 'carol')).toBe(429);
    expect(await logIn(2, 'carol')).toBe(200);
  });

  test('with one secret reach it once', async () => {
    await start();
    for (const n of CALLERS) expect(await logIn(n, 'carol', 'an old password')).toBe(401);
    expect(nextcloud.requests).toHaveLength(1);
  });

  test('are counted for each caller where it trusts the gateway', async () => {
    nextcloud.trustsProxy = true;
    await start({ trustsProxy: true });
    for (const n of CALLERS) expect(await logIn(n, 'carol', `guess ${n}`)).toBe(401);

    expect(nextcloud.logins.countFor('203.0.113.7')).toBe(1);
    expect(await logIn(100, 'carol')).toBe(200);
  });

  test('count when they are relayed', async () => {
    await start();
    for (const n of CALLERS) await open('/remote.php/dav/', n, 'carol', `guess ${n}`);
    expect(nextcloud.logins.countFor(GATEWAY)).toBe(8);
    expect(await logIn(100, 'bob')).toBe(429);
  });

  test('to links have a budget of their own', async () => {
    await start();
    expect(await open('/public.php/webdav/', 100, LINK)).toBe(200);
    for (const n of CALLERS) await open('/public.php/webdav/', n, `guess${n}`);

    expect(nextcloud.links.countFor(GATEWAY)).toBe(8);
    expect(await open('/public.php/webdav/', 101, 'another')).toBe(429);
    expect(await open('/public.php/webdav/', 100, LINK)).toBe(200);
    expect(await logIn(100, 'bob')).toBe(200);
  });

  test('of a sync client whose password has changed stop at once', async () => {
    await start();
    expect(await logIn(1, 'bob')).toBe(200);
    nextcloud.accounts.passwords.set('bob', 'changed in Nextcloud');

    for (let n = 0; n < 15; n++) {
      expect(await open('/remote.php/dav/', 1, 'bob', 'bob-pass-0001')).toBe(401);
    }
    expect(nextcloud.logins.countFor(GATEWAY)).toBe(2);
    expect(await logIn(1, 'bob')).toBe(401);
  });

  test('that were under way when a password changed all count', async () => {
    await start();
    expect(await logIn(1, 'bob')).toBe(200);
    const held: ServerResponse[] = [];
    nextcloud.intercept = (_request, response) => held.push(response);
    const syncing = CALLERS.slice(0, 6).map(() =>
      open('/remote.php/dav/', 1, 'bob', 'bob-pass-0001'),
    );
    await eventually(() => expect(held).toHaveLength(6));
    nextcloud.intercept = undefined;
    for (const response of held) {
      nextcloud.logins.fail(GATEWAY, 'bob');
      send(response, recorded('wrong password', '07'));
    }
    await Promise.all(syncing);

    expect(await logIn(1, 'carol')).toBe(200);
    for (const n of CALLERS) await logIn(n, 'carol', `guess ${n}`);
    expect(nextcloud.logins.countFor(GATEWAY)).toBe(8);
  });

  test('begin within a minute of a change made past the gateway', async () => {
    await start();
    expect([await logIn(1, 'bob'), await logIn(1, 'bob')]).toEqual([200, 200]);
    nextcloud.accounts.passwords.delete('bob');

    const now = Date.now;
    jest.spyOn(Date, 'now').mockImplementation(() => now() + REMEMBER_LOGIN_MS);
    expect(REMEMBER_LOGIN_MS).toBe(60_000);
    expect(await logIn(1, 'bob')).toBe(401);
  });

  test('leave no secret in the log, and no cookie goes to Nextcloud', async () => {
    await start();
    for (const id of ['alice', 'alice', 'bob', 'carol']) await logIn(1, id);
    await logIn(1, 'bob', 'a-wrong-secret');
    await open('/public.php/webdav/', 1, LINK);

    expect(gateway.logs.join()).not.toMatch(new RegExp(`pass-0001|a-wrong-secret|${LINK}`));
    expect(nextcloud.requests.length).toBeGreaterThan(4);
    expect(nextcloud.requests.filter(({ headers }) => headers.cookie)).toEqual([]);
  });
});
