import { codeOf, dataOf, each, firstOf, idOf, twelveTimes, word } from '../../conformance/suite';
import { startGateway } from '../../support/gateway';
import { eventually } from '../../support/servers';
import { configFor, type Member, memberAt, passMinutes, useOffice } from './office';
import { Fault } from './stand-in/protocol';

const office = useOffice();

/** A read that no cache can answer. */
function ask({ v1 }: Member) {
  return v1.get(`privatedata/getattribute/${word()}`);
}

function sessionsOf({ user }: Member) {
  return office.server.state.sessionsOf(user);
}

function expire(member: Member) {
  for (const { id } of sessionsOf(member)) office.server.state.sessions.delete(id);
}

test('requests at once make one session, and later ones reuse it', async () => {
  const ann = office.join();
  await twelveTimes(() => dataOf(ask(ann)));
  passMinutes(2);
  await dataOf(ask(ann));
  expect(office.server.count('jslob list')).toBe(13);
  expect(office.server.count('login login')).toBe(1);
});

test('each user has a session and cookies of their own', async () => {
  const members = [office.join(), office.join(), office.join()];
  await twelveTimes(() => Promise.all(members.map((member) => dataOf(ask(member)))));
  expect(members.map((member) => sessionsOf(member).length)).toEqual([1, 1, 1]);
  expect(office.server.count('login login')).toBe(3);
});

test('an expired session is renewed once, however many requests meet it', async () => {
  const ann = office.join();
  await dataOf(ask(ann));
  expire(ann);
  await twelveTimes(() => dataOf(ask(ann)));
  expect(office.server.count('login login')).toBe(2);
  expect(sessionsOf(ann)).toHaveLength(1);
});

test('a write that meets an expiry is made once', async () => {
  const ann = office.join();
  office.server.on('chronos new', { before: () => expire(ann) });
  await idOf(ann.v1.post('event/add', { name: 'Once', category: 10, startdate: '2040-01-01' }));
  expect(office.server.count('chronos new')).toBe(2);
  expect(office.server.state.appointments.filter(({ owner }) => owner === ann.user)).toHaveLength(
    1,
  );
});

test('a second expiry is an outage, not a wrong password', async () => {
  const ann = office.join();
  office.server.on('jslob list', { fault: new Fault('SES-0203', 'TRY_AGAIN'), times: 9 });
  expect(await ask(ann)).toMatchObject({ code: 503, http: 503 });
  expect(office.server.count('login login')).toBe(2);
  await eventually(() => expect(sessionsOf(ann)).toEqual([]));
});

test('a changed password stops working within five minutes, and its session ends', async () => {
  const ann = office.join();
  await dataOf(ask(ann));
  ann.user.password = 'a new one';
  passMinutes(5);
  expect(await ask(ann)).toMatchObject({ code: 997, http: 401 });
  await eventually(() => expect(sessionsOf(ann)).toEqual([]));
});

test('a wrong password reaches the server once', async () => {
  const wrong = office.gateway.v1.as(office.join().login, 'wrong');
  for (let round = 0; round < 4; round++) expect(await codeOf(wrong.get('person/self'))).toBe(997);
  expect(office.server.count('login login')).toBe(1);
});

test('an account with a second factor is told what to do, and keeps no session', async () => {
  const ann = office.join({ hasSecondFactor: true });
  expect(await ask(ann)).toMatchObject({
    code: 997,
    message: expect.stringContaining('application password'),
  });
  expect(sessionsOf(ann)).toEqual([]);
});

test('namesakes in two contexts are two people', async () => {
  const here = office.join({ id: 3, login_info: 'anna' });
  const there = office.join({ id: 3, login_info: 'anna', context: { id: 2, name: 'other' } });
  await dataOf(here.v1.post('privatedata/setattribute/app/key', { value: 'hers' }));
  expect(await each('value', here.v1.get('privatedata/getattribute'))).toEqual(['hers']);
  expect(await dataOf(there.v1.get('privatedata/getattribute'))).toEqual([]);

  await dataOf(here.v1.get('person/data', { name: 'a' }));
  expect(await each('personid', there.v1.get('person/data', { name: 'a' }))).toEqual([
    'anna@other',
  ]);
  expect((await firstOf(here.v1.get('person/self'))).personid).toBe('anna');
});

describe('with a gateway of its own', () => {
  test('stopping logs everyone out', async () => {
    const gateway = await startGateway(configFor(office.server.url));
    const ann = memberAt(gateway, office.join().user);
    await dataOf(ask(ann));
    expect(sessionsOf(ann)).toHaveLength(1);
    await gateway.close();
    expect(sessionsOf(ann)).toEqual([]);
  });

  test("wrong passwords stop short of the server's lock-out", async () => {
    const gateway = await startGateway({
      ...configFor(office.server.url),
      server: { trustProxy: 1 },
    });
    try {
      const ann = memberAt(gateway, office.join().user);
      await dataOf(ask(ann));
      for (let host = 1; host <= 60; host++) {
        const stranger = gateway.v1.with({ 'x-forwarded-for': `192.0.2.${host}` });
        await stranger.as(word(), word()).get('person/self');
      }
      expect(office.server.count('login login')).toBeGreaterThan(20);
      expect(office.server.count('login login')).toBeLessThan(office.server.limits.failedLogins);
      await dataOf(ask(ann));
    } finally {
      await gateway.close();
    }
  });
});
