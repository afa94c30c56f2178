import { PASSWORD } from '../../conformance/embedded';
import { AWKWARD_TEXT, dataOf, firstOf } from '../../conformance/suite';
import { attica } from '../../support/probes';
import { type Desktop, JUST_NOW, lostFields } from './desktop';

export function peopleTests(desktop: Desktop) {
  const ids = async (...call: Parameters<Desktop['call']>) =>
    (await desktop.call(...call)).map(({ id }: { id: string }) => id);

  test('checks a login, and registers an account', async () => {
    await desktop.call('person.check', { login: 'ann', password: PASSWORD });
    const wrong = { login: 'ann', password: 'not hers' };
    expect(await desktop.try('person.check', wrong)).toMatchObject({ statusCode: 102 });

    const names = { firstname: 'Zoë', lastname: 'Müller', email: 'zoe@example.org' };
    const account = { login: 'zoe', password: PASSWORD, ...names };
    await desktop.call('person.add', account);
    expect(await desktop.try('person.add', account)).toMatchObject({ statusCode: 104 });
  });

  test('logs in when challenged, with a password in Latin-1', async () => {
    const password = 'Grüße aus Köln';
    await dataOf(desktop.community.admin.v2.post('cloud/users', { userid: 'jo', password }));
    expect(await desktop.try('person.self', {}, 'jo', password)).toMatchObject({
      data: { id: 'jo' },
    });
    expect(await desktop.try('person.self', {}, 'jo', 'Grusse aus Koln')).toMatchObject({
      exit: 1,
    });
    expect(await desktop.try('person.self')).toMatchObject({ exit: 1 });
  });

  test('is refused, not challenged without end, where it sends an empty login', async () => {
    const providers = `${desktop.community.url}/providers.xml`;
    const login = { user: 'ann', password: PASSWORD };
    expect(await attica(providers, 'fan.add', { id: 1 }, login)).toMatchObject({
      error: 'OcsError',
      statusCode: 997,
    });
  });

  test('sets a location, and reads and finds the profile', async () => {
    const { ann } = desktop.community;
    const place = { latitude: 50.5, longitude: -6.25, city: 'Köln', country: 'DE' };
    const about = { company: 'A & B', description: AWKWARD_TEXT };
    const homepage = 'https://example.org/?a=1&b=2';
    await desktop.call('person.setLocation', place, 'ann');
    await dataOf(
      ann.v1.post('person/self', { ...about, homepage, firstname: 'Änn', pc: 'Laptop' }),
    );

    const person = await desktop.call('person.get', { id: 'ANN' });
    expect(person).toMatchObject({ id: 'ann', firstName: 'Änn', homepage, ...place });
    expect(person.attributes).toMatchObject(about);
    expect(lostFields(await firstOf(ann.v1.get('person/self')), person)).toEqual([]);
    expect(await desktop.call('person.self', {}, 'ann')).toEqual(person);

    expect(await ids('person.searchByName', { name: 'änn' })).toEqual(['ann']);
    const near = { latitude: 50, longitude: -6, distance: 1 };
    expect(await ids('person.searchByLocation', near)).toEqual(['ann']);
  });

  test('logs in for a profile that strangers may not read', async () => {
    await dataOf(desktop.community.bob.v1.post('person/self', { privacy: 1 }));
    expect(await desktop.call('person.get', { id: 'bob' }, 'ann')).toMatchObject({ id: 'bob' });
    await dataOf(desktop.community.bob.v1.post('person/self', { privacy: 0 }));
  });

  test('reads the balance', async () => {
    await desktop.community.credit('ann', 1.5);
    const balance = await desktop.call('person.balance', {}, 'ann');
    expect(balance).toEqual({ currency: 'USD', balance: '1.50' });
  });

  test('makes, declines and ends friendships', async () => {
    await desktop.call('friend.invite', { id: 'bob', message: 'Hi & more+' }, 'ann');
    await desktop.call('friend.invite', { id: 'bob', message: 'Hi' }, 'admin');
    expect(await ids('friend.sent', {}, 'ann')).toEqual(['bob']);
    await desktop.call('friend.decline', { id: 'admin' }, 'bob');
    expect(await ids('friend.received', {}, 'bob')).toEqual(['ann']);
    await desktop.call('friend.approve', { id: 'ann' }, 'bob');
    expect(await ids('friend.list', { id: 'ann' })).toEqual(['bob']);
    await desktop.call('friend.cancel', { id: 'bob' }, 'ann');
    expect(await ids('friend.list', { id: 'ann' })).toEqual([]);
  });

  test('sends and reads a message', async () => {
    const [subject, body] = ['c++ & 007', `${AWKWARD_TEXT}\nRegards`];
    await desktop.call('message.send', { to: 'admin', subject, message: body }, 'ann');
    const [inbox, ...others] = await desktop.call('message.folders', {}, 'admin');
    expect(inbox).toEqual({ id: '0', name: 'inbox', type: 'inbox', messageCount: 1 });
    expect(others).toContainEqual(expect.objectContaining({ type: 'send' }));

    const message = { from: 'ann', to: 'admin', subject, body, sent: JUST_NOW };
    const unread = await desktop.call('message.list', { folder: 0, status: 0 }, 'admin');
    expect(unread).toEqual([{ ...message, id: expect.any(String), status: 0 }]);
    const { id } = unread[0];
    expect(await desktop.call('message.get', { folder: 0, id }, 'admin')).toMatchObject(message);
    expect(await desktop.call('message.list', { folder: 0 }, 'admin')).toMatchObject([
      { id, status: 1 },
    ]);
  });

  test('posts and reads a status', async () => {
    await desktop.call('activity.post', { message: AWKWARD_TEXT }, 'ann');
    const [newest] = await desktop.call('activity.list', {}, 'ann');
    expect(newest).toMatchObject({
      id: expect.stringMatching(/^\d+$/),
      person: { id: 'ann' },
      message: AWKWARD_TEXT,
      timestamp: JUST_NOW,
    });
  });

  test('keeps private data', async () => {
    await desktop.call('privatedata.set', { app: 'demo', key: 'a', value: AWKWARD_TEXT }, 'ann');
    await desktop.call('privatedata.set', { app: 'demo', key: 'b', value: '007' }, 'ann');
    const a = { value: AWKWARD_TEXT, timestamp: JUST_NOW };
    expect(await desktop.call('privatedata.get', { app: 'demo', key: 'a' }, 'ann')).toEqual({ a });
    expect(await desktop.call('privatedata.get', { app: 'demo' }, 'ann')).toEqual({
      a,
      b: { value: '007', timestamp: JUST_NOW },
    });
  });
}
