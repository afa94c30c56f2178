import { inspect } from 'node:util';
import { Cookies } from '../../../src/adapters/shared/cookies';
import { LoginSessions, SessionExpired } from '../../../src/adapters/shared/sessions';
import { OcsError } from '../../../src/core/errors';
import { Secrets } from '../../../src/core/secrets';
import { eventually } from '../../support/servers';

const as = (login: string, secret = 'right') => ({ kind: 'password' as const, login, secret });

function setUp(limits = {}, { canAsk = false } = {}) {
  const backend = { password: 'right', logins: 0, isDown: false, open: new Set<string>() };
  const isAlive = async (id, { secret }) =>
    backend.open.has(id) && (secret === backend.password || 'refused');
  const sessions = new LoginSessions<string>(
    new Secrets('a secret'),
    {
      async logIn({ login, secret }) {
        if (backend.isDown) throw new OcsError('unavailable', 'Down.');
        backend.logins++;
        if (secret !== backend.password) return undefined;
        const id = `${login.toLowerCase()}#${backend.logins}`;
        backend.open.add(id);
        return id;
      },
      logOut: async (id) => backend.open.delete(id),
      userOf: (id) => id.split('#')[0],
      isAlive: canAsk ? isAlive : undefined,
    },
    limits,
  );
  const work = async (id: string) => {
    if (!backend.open.has(id)) throw new SessionExpired();
    return id;
  };
  const call = (login = 'anna') => sessions.use(as(login), work);
  const expectOpen = (...ids: string[]) => eventually(() => expect([...backend.open]).toEqual(ids));
  return { backend, sessions, call, expectOpen };
}

function passMinutes(minutes: number) {
  jest.spyOn(Date, 'now').mockReturnValue(Date.now() + minutes * 60_000);
}

afterEach(() => jest.restoreAllMocks());

describe('login sessions', () => {
  test('calls at once share one login, and one renewal', async () => {
    const { backend, call } = setUp();
    const burst = async () => new Set(await Promise.all(Array.from({ length: 20 }, () => call())));
    expect(await burst()).toEqual(new Set(['anna#1']));
    backend.open.clear();
    expect(await burst()).toEqual(new Set(['anna#2']));
    expect(backend.logins).toBe(2);
  });

  test('a wrong password neither finds nor ends the session of the right one', async () => {
    const { sessions, call } = setUp();
    await call();
    expect(await sessions.check(as('anna', 'wrong'))).toBeUndefined();
    for (const credentials of [as('anna', 'wrong'), undefined]) {
      await expect(sessions.use(credentials, jest.fn())).rejects.toMatchObject({
        kind: 'unauthenticated',
      });
    }
    expect(await call()).toBe('anna#1');
  });

  test('a second expiry is an outage, not a wrong password', async () => {
    const { backend, sessions } = setUp();
    const failing = sessions.use(as('anna'), () => Promise.reject(new SessionExpired()));
    await expect(failing).rejects.toMatchObject({ kind: 'unavailable' });
    expect(backend.logins).toBe(2);
  });

  test('a failed login is not remembered', async () => {
    const { backend, call } = setUp();
    backend.isDown = true;
    await expect(call()).rejects.toMatchObject({ kind: 'unavailable' });
    backend.isDown = false;
    expect(await call()).toBe('anna#1');
  });

  test('a password is proved again after five minutes, and sessions do not pile up', async () => {
    const { backend, sessions, expectOpen } = setUp();
    for (let minute = 0; minute <= 10; minute++, passMinutes(1)) await sessions.check(as('anna'));
    await expectOpen('anna#3');

    backend.password = 'new';
    passMinutes(5);
    expect(await sessions.check(as('anna'))).toBeUndefined();
    await expectOpen();
  });

  test('no login is spent where the backend can say that a session lives', async () => {
    const { backend, sessions } = setUp({}, { canAsk: true });
    for (let round = 0; round < 3; round++, passMinutes(6)) await sessions.check(as('anna'));
    expect(backend.logins).toBe(1);

    backend.password = 'new';
    backend.open.clear();
    expect(await sessions.check(as('anna'))).toBeUndefined();
  });

  test('a secret that is refused inside its session is not tried in a login', async () => {
    const { backend, sessions, expectOpen } = setUp({}, { canAsk: true });
    await sessions.check(as('anna'));
    backend.password = 'new';
    passMinutes(6);
    expect(await sessions.check(as('anna'))).toBeUndefined();
    expect(backend.logins).toBe(1);
    await expectOpen();
  });

  test('a dropped session lasts until its calls end', async () => {
    const { sessions, call, expectOpen } = setUp({ max: 1 });
    await sessions.use(as('anna'), async () => {
      await call('ben');
      await expectOpen('anna#1', 'ben#2');
    });
    await expectOpen('ben#2');
  });

  test('spellings of one name cannot fill the backend', async () => {
    const { call, expectOpen } = setUp({ maxPerUser: 2 });
    for (const login of ['anna', 'Anna', 'ANNA', 'annA']) await call(login);
    await expectOpen('anna#3', 'anna#4');
  });

  test('an idle session is logged out', async () => {
    const { sessions, expectOpen } = setUp({ idleMs: 20 });
    expect(await sessions.check(as('anna'))).toBe('anna#1');
    await expectOpen();
  });

  test('closing logs everyone out, a login under way included', async () => {
    const { backend, sessions, call } = setUp();
    for (let user = 0; user < 30; user++) await call(`user${user}`);
    const late = call().catch((error) => error.kind);
    await sessions.close();
    expect([backend.logins, backend.open.size, await late]).toEqual([31, 0, 'unavailable']);
  });
});

describe('cookies', () => {
  test.each(['http://127.0.0.1:81', 'http://localhost', 'http://ox', 'https://a.example.org'])(
    'are kept, replaced and deleted for %s alone',
    (origin) => {
      const cookies = new Cookies();
      const set = (lines) => cookies.keep(`${origin}/login`, { headers: { 'set-cookie': lines } });
      set(['a=hidden; Path=/; Secure', 'b=2; Path=/', 'not a cookie', 'c=3; Domain=other.org']);
      expect(cookies.headerFor(`${origin}/x`)).toBe('a=hidden; b=2');
      expect(cookies.headerFor('https://other.org/')).toBeUndefined();
      expect(inspect(cookies, { depth: null })).not.toContain('hidden');

      set(['a=new; Path=/', 'b=; Path=/; Max-Age=0']);
      expect(cookies.headerFor(`${origin}/x`)).toBe('a=new');
    },
  );
});
