import { codeOf, dataOf, each } from '../../conformance/suite';
import { startGateway } from '../../support/gateway';
import { attica, probes } from '../../support/probes';
import { describeWith } from '../../support/requirements';
import { type Both, configFor, type Member, startBoth } from './setup';
import { now } from './stand-in/accounts';
import { RECEIVED } from './stand-in/inbox';

let both: Both;
beforeAll(async () => {
  both = await startBoth({ invitations: true });
  // Each test brings new users, more than may log in within a minute.
  both.site.limits.address = Infinity;
});
afterAll(() => both.close());

const namesIn = ({ v1 }: Member, path: string) => each('personid', v1.get(`friend/${path}`));

test('a profile has the name and the picture', async () => {
  const picture = 'https://pictures.example.org/1/2';
  const ann = both.join({ fullname: 'Ánn van Dyke', picture });
  expect(await dataOf(ann.v1.get('person/self'))).toMatchObject([
    { personid: ann.name, firstname: 'Ánn', lastname: 'van Dyke', avatarpic: picture },
  ]);
  expect((await ann.v2.get('cloud/user')).text).toContain('Ánn van Dyke');
});

describe('friends', () => {
  test('cannot be invited until the operator allows it', async () => {
    const [ann, bob] = [both.join(), both.join()];
    const plain = await startGateway(configFor({ url: both.site.url }));
    const invitation = plain.v1
      .as(ann.name, ann.password)
      .post(`friend/invite/${bob.name}`, { message: 'Hello' });
    expect(await codeOf(invitation).finally(plain.close)).toBe(405);
    expect([...ann.trusts, ...bob.notices]).toEqual([]);
  });

  test('are people who have given each other access', async () => {
    const [ann, friend, invited, inviting] = Array.from({ length: 4 }, () => both.join());
    const odd = [both.join({ isCommunity: true }), both.join({ isSuspended: true })];
    for (const other of [friend, invited, ...odd]) ann.trusts.add(other);
    for (const other of [friend, inviting, ...odd]) other.trusts.add(ann);

    expect(await namesIn(ann, `data/${ann.name.toUpperCase()}`)).toEqual([friend.name]);
    expect(await namesIn(ann, 'sentinvitations')).toEqual([invited.name]);
    expect(await namesIn(ann, 'receivedinvitations')).toEqual([inviting.name]);
    expect(await codeOf(ann.v1.get(`friend/data/${friend.name}`))).toBe(101);
  });

  test("get an invitation's text as a message", async () => {
    const [ann, bob] = [both.join(), both.join()];
    await dataOf(ann.v1.post(`friend/invite/${bob.name}`, { message: 'We met at Akademy' }));
    expect(await each('body', bob.v1.get('message/1'))).toEqual(['We met at Akademy']);
  });

  test('get no access from an invitation that fails, or from approving none', async () => {
    const [ann, bob] = [both.join({ messagesLeft: 0 }), both.join()];
    expect(await codeOf(ann.v1.post(`friend/invite/${bob.name}`, { message: 'Hi' }))).toBe(200);
    expect(await codeOf(ann.v1.post(`friend/approve/${bob.name}`))).toBe(404);
    expect(ann.trusts.size).toBe(0);
  });

  test('leave a subscription and its colour as they were', async () => {
    const [ann, bob, other] = [both.join(), both.join(), both.join()];
    ann.watches.set(bob, '#123456');
    ann.trusts.add(other);
    bob.trusts.add(ann);
    await dataOf(ann.v1.post(`friend/approve/${bob.name}`));
    expect(ann.trusts.has(bob)).toBe(true);
    for (const { name } of [bob, other]) await dataOf(ann.v1.post(`friend/cancel/${name}`));
    expect(ann.trusts.size).toBe(0);
    expect([...ann.watches.values()]).toEqual(['#123456']);
  });
});

describe('messages', () => {
  test('are listed as far as Dreamwidth reaches, without its other notices', async () => {
    const ann = both.join();
    for (let number = 1; number <= 230; number++) {
      ann.notify(RECEIVED, { from: 'bob', subject: `00${number}`, body: '1.50' });
      ann.notify(1);
    }
    expect(await each('messagecount', ann.v1.get('message'))).toEqual(['200', '0']);
    const { total, data } = await ann.v1.get('message/1', { page: 19 });
    expect(total).toBe(200);
    expect(data.at(-1)).toMatchObject({ subject: '0031', body: '1.50' });
    expect(await each('subject', ann.v1.get(`message/1/${data.at(-1).id}`))).toEqual(['0031']);
    expect(both.site.callsBy(ann, 'getinbox')).toHaveLength(3);
  });

  test('count as sent while they wait for delivery', async () => {
    const [ann, bob] = [both.join(), both.join()];
    const queue: (() => void)[] = (both.site.queue = []);
    const sent = await ann.v1.post('message/2', { to: bob.name, subject: `"A" <b>`, message: 'B' });
    both.site.queue = undefined;
    expect(sent.code).toBe(100);
    queue[0]();
    expect(await each('subject', bob.v1.get('message/1'))).toEqual([`"A" <b>`]);
  });

  test("are their owner's alone", async () => {
    const [ann, bob] = [both.join(), both.join()];
    ann.notify(RECEIVED, { from: 'someone', subject: 'Private', body: 'Text' });
    expect(await codeOf(ann.v1.get('message/1/1'))).toBe(100);
    expect(await codeOf(bob.v1.get('message/1/1'))).toBe(101);
  });
});

describeWith(probes, 'Attica', () => {
  test('reads activity, messages and friends', async () => {
    const [ann, bob] = [both.join(), both.join()];
    const call = async (operation: string, keys = {}) => {
      const login = { user: ann.name, password: ann.password };
      const reply = await attica(`${both.gateway.url}/providers.xml`, operation, keys, login);
      expect(reply).toMatchObject({ error: null, statusCode: 100 });
      return reply.data;
    };
    bob.trusts.add(ann);
    bob.write({ subject: '007', event: 'Grüße\u0007', security: 'usemask', logtime: now() - 9 });
    ann.notify(RECEIVED, { from: bob.name, subject: '1.50', body: 'a <b> & c' });

    await call('friend.approve', { id: bob.name });
    expect(await call('friend.list', { id: ann.name })).toMatchObject([{ id: bob.name }]);

    await call('activity.post', { message: 'c++ & more' });
    expect(await call('activity.list')).toMatchObject([
      { message: 'c++ & more', person: { id: ann.name } },
      { message: '007: Grüße\ufffd', person: { id: bob.name }, timestamp: expect.any(String) },
    ]);

    const [inbox] = await call('message.folders');
    expect(inbox).toMatchObject({ type: 'inbox', messageCount: 1 });
    expect(await call('message.list', { folder: inbox.id })).toMatchObject([
      { from: bob.name, subject: '1.50', body: 'a <b> & c', status: 0 },
    ]);
  });
});
