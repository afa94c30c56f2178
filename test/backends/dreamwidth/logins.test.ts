import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { codeOf, each, twelveTimes } from '../../conformance/suite';
import { runCli } from '../../support/processes';
import { scratchDir } from '../../support/scratch';
import { type Both, configFor, startBoth } from './setup';
import { now } from './stand-in/accounts';
import { Fault, writeFault } from './stand-in/wire';

let both: Both;
beforeEach(async () => {
  both = await startBoth();
});
afterEach(async () => {
  jest.restoreAllMocks();
  await both.close();
});

const post = { message: 'Hello' };

function letMinutesPass(minutes: number) {
  jest.spyOn(Date, 'now').mockImplementation(() => new Date().getTime() + minutes * 60_000);
}

describe('a login', () => {
  test('takes the password or an API key, under any spelling of the name', async () => {
    const { name, password, apiKeys } = both.join();
    const [key] = apiKeys;
    const self = (login: string, secret?: string) =>
      both.gateway.v1.as(login, secret).get('person/self');
    expect(await each('personid', self(name, key))).toEqual([name]);
    expect(await each('personid', self(name.toUpperCase().replace('_', '-'), password))).toEqual([
      name,
    ]);
    for (const refused of [self(name, 'wrong'), self('nobody', key), self('<a>', key), self(key)]) {
      expect(await refused).toMatchObject({ http: 401, code: 997 });
    }
  });

  test('costs one call of the 30 that all users share', async () => {
    for (const { v1 } of Array.from({ length: 4 }, () => both.join())) {
      const replies = await twelveTimes(() => v1.post('activity', post));
      expect(replies.map(({ code }) => code)).toEqual(Array(12).fill(100));
    }
    const shared = both.site.calls.filter(({ counted }) => counted === 'address');
    expect(shared.map(({ method }) => method)).toEqual(Array(4).fill('sessiongenerate'));
  });

  test('is renewed once after its session ends, and the write is made once', async () => {
    const ann = both.join();
    await ann.v1.get('person/self');
    both.site.sessions.clear();
    expect(await codeOf(ann.v1.post('activity', post))).toBe(100);
    expect(both.site.callsBy(ann, 'postevent').map(({ fault }) => fault)).toEqual([101, undefined]);
    expect(both.site.callsBy(ann, 'sessiongenerate')).toHaveLength(2);
  });

  test('ends some minutes after its key is revoked, at the cost of one wrong try', async () => {
    const [ann, bob] = [both.join(), both.join()];
    const withKey = both.gateway.v1.as(ann.name, [...ann.apiKeys][0]);
    for (const client of [withKey, bob.v1]) expect(await codeOf(client.get('message'))).toBe(100);
    ann.apiKeys.clear();
    letMinutesPass(6);

    for (let round = 0; round < 5; round++) expect(await codeOf(withKey.get('message'))).toBe(997);
    expect(ann.wrongPasswords).toHaveLength(1);
    expect(await codeOf(bob.v1.get('message'))).toBe(100);
    expect(both.site.calls.filter(({ counted }) => counted === 'address')).toHaveLength(2);
  });

  test('that Dreamwidth has banned is throttled, not wrong', async () => {
    const ann = both.join({ wrongPasswords: [now(), now(), now()] });
    expect(await ann.v2.get('cloud/activity')).toMatchObject({ http: 429, code: 429 });
  });

  test('is logged out when the gateway stops, and never shows in the log', async () => {
    const ann = both.join();
    both.site.replies.set('postevent', 'broken');
    await ann.v1.post('activity', post);
    const [cookie] = both.site.sessions.keys();
    await both.gateway.close();

    expect(both.site.sessions.size).toBe(0);
    const log = both.gateway.logs.join('');
    expect(log).toContain('not usable XML');
    for (const secret of [cookie, ann.password]) expect(log).not.toContain(secret);
  });
});

test("one user's rate limit is waited out, and stops nobody else", async () => {
  const [ann, bob] = [both.join(), both.join()];
  both.site.limits.user = 2;
  expect(await codeOf(ann.v1.post('activity', post))).toBe(100);
  for (let round = 0; round < 3; round++) {
    expect(await ann.v1.post('activity', post)).toMatchObject({ http: 200, code: 200 });
  }
  expect(both.site.callsBy(ann, 'postevent')).toHaveLength(2);
  expect(await codeOf(bob.v1.post('activity', post))).toBe(100);
});

describe('a fault that arrives with HTTP 200', () => {
  test('has the code that fits it, and none of its text', async () => {
    const ann = both.join();
    const expected = [
      [155, 403],
      [203, 400],
      [305, 403],
      [306, 503],
      [405, 200],
      [409, 413],
      [502, 503],
      [507, 503],
      ['Server', 503],
    ] as const;
    for (const [fault, code] of expected) {
      both.site.replies.set('postevent', writeFault(new Fault(fault, '<b>at /srv/dw/cgi-bin</b>')));
      const reply = await ann.v1.post('activity', post);
      expect([fault, reply.code]).toEqual([fault, code]);
      expect(reply.text).toContain('"failed"');
      expect(reply.text + both.gateway.logs.join('')).not.toContain('/srv/dw');
    }
  });

  test('says why a message was refused', async () => {
    const [ann, bob] = [both.join({ messagesLeft: 0 }), both.join()];
    const community = both.join({ isCommunity: true });
    const send = (to: string, message = 'Text') =>
      ann.v1.post('message/2', { to, subject: 'Subject', message });
    expect(await send(community.name)).toMatchObject({
      code: 403,
      message: 'This account does not take messages from you.',
    });
    expect(await codeOf(send(bob.name, 'x'.repeat(5001)))).toBe(413);
    expect(await codeOf(send(bob.name))).toBe(200);
    expect(await codeOf(send('nobody'))).toBe(101);
    expect(both.site.callsBy(ann, 'sessiongenerate')).toHaveLength(1);
  });

  test.each([
    ['a fault', writeFault(new Fault(502, 'Database temporarily unavailable'))],
    ['a web page', '<html><body>Back soon</body></html>'],
  ])('is no wrong password: %s', async (_what, reply) => {
    const ann = both.join();
    both.site.replies.set('sessiongenerate', reply);
    expect(await ann.v1.get('person/self')).toMatchObject({ http: 503, code: 503 });
    both.site.replies.clear();
    expect(await codeOf(ann.v1.get('person/self'))).toBe(100);
  });
});

test('check tells a Dreamwidth site from another address', async () => {
  const check = (url: string) => {
    const folder = scratchDir();
    writeFileSync(join(folder, 'config.yaml'), JSON.stringify(configFor({ url })));
    return runCli(['check', '--config', join(folder, 'config.yaml'), '--data-dir', folder]);
  };
  expect(await check(both.site.url)).toMatchObject({ status: 0 });
  const wrong = await check(`${both.site.url}/journal`);
  expect(wrong.status).toBe(1);
  expect(wrong.stdout + wrong.stderr).toContain("Set url to the site's main address");
});
