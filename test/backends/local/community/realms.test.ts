import type { OcsClient } from '../../../support/client';
import { describeOnEachDatabase } from '../../../support/database';
import { scratchDir } from '../../../support/scratch';
import { eventually } from '../../../support/servers';
import {
  allOn,
  codeOf,
  column,
  comment,
  create,
  loggedIn,
  MODULES,
  ok,
  startWithOutside,
  useCommunity,
} from './setup';

const ALONE = MODULES.filter((module) => !['content', 'fan'].includes(module));

describeOnEachDatabase('the embedded modules behind other logins', (freshDatabase) => {
  const site = useCommunity(freshDatabase, () => ({
    rateLimit: false,
    backends: { here: { type: 'local' }, east: { type: 'outside' }, west: { type: 'outside' } },
    providers: [
      { id: 'main', auth: 'here', services: allOn('here') },
      ...['east', 'west'].map((id) => ({
        id,
        auth: id,
        services: { ...allOn('here'), content: id, provisioning: id },
      })),
      ...ALONE.map((module) => ({
        id: `only-${module}`,
        auth: 'east',
        services: { [module]: 'here' },
      })),
    ],
  }));
  const at = (provider: string, login: string) =>
    loggedIn(`${site.gateway.url}/${provider}`, login, 'outside');

  test('each module works alone', async () => {
    const ida = (module: string) => at(`only-${module}`, 'ida').v1;
    const joe = (module: string) => at(`only-${module}`, 'joe').v1;
    const letter = { to: 'joe', subject: 'Hi', message: 'Hello' };

    expect(await codeOf(ida('message').post('message/1', letter))).toBe(101);
    expect(await ok(joe('message').get('message/0'))).toEqual([]);
    await create(ida('message'), 'message/1', letter);
    expect(await column('messagefrom', joe('message').get('message/0'))).toEqual(['ida']);

    await ok(ida('person').post('person/self', { city: 'Oslo' }));
    expect(await column('city', joe('person').get('person/data/ida'))).toEqual(['Oslo']);
    await ok(ida('friend').post('friend/invite/joe', letter));
    await ok(joe('friend').post('friend/approve/ida'));
    await create(ida('activity'), 'activity', letter);
    expect(await column('message', joe('activity').get('activity'))).toContain('Hello');
    await ok(ida('privatedata').post('privatedata/setattribute/app/key', { value: 'x' }));
    expect(await column('value', ida('privatedata').get('privatedata/getattribute'))).toEqual([
      'x',
    ]);

    const event = await create(ida('event'), 'event/add', { name: 'Party', category: 10 });
    await comment(joe('event'), 8, event);
    expect(await column('comments', joe('event').get(`event/data/${event}`))).toEqual([1]);
    const question = await create(ida('knowledgebase'), 'knowledgebase/data', letter);
    await ok(joe('knowledgebase').post(`knowledgebase/answer/${question}`, { answer: 'Yes' }));
  });

  test('namesakes are different people, and share no rights', async () => {
    const { anna } = await site.join({ anna: { admin: true } });
    const [east, west] = [at('east', anna.id), at('west', anna.id)];
    const all = [anna, east, west];
    for (const [value, { v1 }] of all.entries()) {
      await ok(v1.post('privatedata/setattribute/app/key', { value }));
      await ok(v1.post('person/self', { city: value }));
    }
    for (const [value, { v1 }] of all.entries()) {
      expect(await column('value', v1.get('privatedata/getattribute'))).toEqual([String(value)]);
      expect(await column('city', v1.get('person/data', { name: anna.id }))).toEqual([
        String(value),
      ]);
    }

    const event = await create(east.v1, 'event/add', { name: 'Party', category: 10 });
    expect(await codeOf(west.v1.post(`event/delete/${event}`))).toBe(101);
    const managing = at('only-provisioning', anna.id).v2;
    expect(await codeOf(managing.get('cloud/users'))).toBe(998);
    expect(await codeOf(managing.post('cloud/groups', { groupid: 'mine' }))).toBe(998);
  });

  test("comments and questions on another backend's item are that backend's alone", async () => {
    const { ann } = await site.join({ ann: {} });
    const content = await site.publish(ann, 'Theme');
    const clients = { here: ann.v1, east: at('east', 'ida').v1, west: at('west', 'ida').v1 };
    for (const [subject, client] of Object.entries(clients)) {
      await comment(client, 1, content, { subject });
      await create(client, 'knowledgebase/data', { content, subject, message: '?' });
    }
    for (const [subject, client] of Object.entries(clients)) {
      expect(await ok(client.get(`comments/data/1/${content}/0`))).toMatchObject([
        { comment: { subject } },
      ]);
      expect(await ok(client.get('knowledgebase/data', { content }))).toMatchObject([
        { name: subject, contentid: content },
      ]);
    }
  });

  test('a user who is deleted at their backend loses their data here, and a namesake does not', async () => {
    const [east, west] = [at('east', 'kim').v1, at('west', 'kim').v1];
    const stored = (v1: typeof east) => column('value', v1.get('privatedata/getattribute'));
    for (const v1 of [east, west]) {
      await ok(v1.post('privatedata/setattribute/app/key', { value: 'x' }));
      expect(await stored(v1)).toEqual(['x']);
    }

    await ok(at('east', 'boss').v2.delete('cloud/users/KIM'));
    expect([await stored(east), await stored(west)]).toEqual([[], ['x']]);
  });

  test('a renamed backend is reported in the log, and "realm:" mends it', async () => {
    const store = { dataDir: scratchDir(), database: await freshDatabase() };
    async function runAs(
      name: string,
      entry: object,
      work: (ida: OcsClient, logs: string[]) => unknown,
    ) {
      const gateway = await startWithOutside({
        ...store,
        backends: { here: { type: 'local' }, [name]: { type: 'outside', ...entry } },
        providers: [{ id: 'main', auth: name, services: { privatedata: 'here' } }],
      });
      try {
        await work(gateway.v1.as('ida', 'outside'), gateway.logs);
      } finally {
        await gateway.close();
      }
    }
    const stored = (ida: OcsClient) => column('value', ida.get('privatedata/getattribute'));

    await runAs('old', {}, (ida) => ok(ida.post('privatedata/setattribute/a/b', { value: 'x' })));
    await runAs('new', {}, (_ida, logs) =>
      eventually(() => expect(logs.join()).toContain('realm: old')),
    );
    await runAs('new', { realm: 'old' }, async (ida, logs) => {
      expect(await stored(ida)).toEqual(['x']);
      expect(logs.join()).not.toContain('realm: old');
    });
  });
});
