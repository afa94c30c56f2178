import { describeOnEachDatabase } from '../../../support/database';
import { befriend, codeOf, column, create, type Member, ok, useCommunity } from './setup';

describeOnEachDatabase('friends, messages and activities', (freshDatabase) => {
  const site = useCommunity(freshDatabase);

  test("each deed shows in a friend's next read, with the spec's type, and in nobody else's", async () => {
    const { ann, bob, eve } = await site.join({ ann: {}, bob: {}, eve: {} });
    const newest = async () => (await ok(bob.v1.get('activity')))[0];
    expect(await newest()).toMatchObject({ personid: bob.id, type: 19 });
    await befriend(bob, ann);
    expect(await newest()).toMatchObject({ personid: ann.id, type: 2 });

    const item = await site.publish(ann, 'Dusk');
    expect(await newest()).toMatchObject({ type: 3, message: `${ann.id} has published "Dusk"` });
    const [{ typeid: type }] = await ok(ann.v1.get(`content/data/${item}`));
    const deeds: [number, string, Record<string, string | number>?][] = [
      [1, 'activity', { message: 'Hello' }],
      [4, 'person/self', { city: 'Oslo' }],
      [6, `content/edit/${item}`, { name: 'Dusk', type, version: '2', announceupdate: 1 }],
      [7, 'message/1', { to: bob.id, subject: 'Hi', message: 'Hello' }],
      [9, `fan/add/${item}`],
      [10, `fan/remove/${item}`],
      [14, 'event/add', { name: 'Party', category: 10 }],
    ];
    for (const [type, path, parameters] of deeds) {
      await ok(ann.v1.post(path, parameters));
      expect(await newest()).toMatchObject({ personid: ann.id, type });
    }

    expect(await column('personid', eve.v1.get('activity'))).toEqual([eve.id]);
    expect(await column('subject', bob.v2.get('cloud/activity', { start: 1, count: 2 }))).toEqual([
      `${ann.id} is no longer a fan of "Dusk"`,
      `${ann.id} has become a fan of "Dusk"`,
    ]);
    await ok(ann.v1.post(`friend/cancel/${bob.id}`));
    expect(await column('type', bob.v1.get('activity'))).toEqual([7, 2, 19]);
  });

  test('friends learn neither of messages to others nor of groups', async () => {
    const { ann, bob, eve } = await site.join({ ann: { admin: true }, bob: {}, eve: {} });
    await befriend(ann, bob);
    const before = await column('id', bob.v1.get('activity'));

    await create(ann.v1, 'message/1', { to: eve.id, subject: 'Hi', message: 'Hello' });
    await ok(ann.v2.post('cloud/groups', { groupid: 'plotters' }));
    await ok(ann.v2.post(`cloud/users/${eve.id}/groups`, { groupid: 'plotters' }));
    await ok(ann.v2.delete(`cloud/users/${eve.id}/groups`, { groupid: 'plotters' }));

    expect(await column('id', bob.v1.get('activity'))).toEqual(before);
    expect(await column('type', eve.v1.get('activity'))).toEqual([13, 12, 7, 19]);
    expect((await column('type', ann.v1.get('activity')))[0]).toBe(11);
  });

  test('each step of a friendship shows in the next read of both, whatever the letter case', async () => {
    const { ann, bob } = await site.join({ ann: {}, bob: {} });
    const step = (by: Member, verb: string, other: Member) =>
      ok(by.v1.post(`friend/${verb}/${other.id.toUpperCase()}`, { message: 'Hello' }));
    const state = () =>
      Promise.all(
        [
          ann.v1.get('friend/sentinvitations'),
          bob.v1.get('friend/receivedinvitations'),
          ann.v1.get(`friend/data/${ann.id}`),
          site.gateway.v1.get(`friend/data/${bob.id}`),
        ].map(async (call) => (await ok(call)).length),
      );

    expect(await state()).toEqual([0, 0, 0, 0]);
    await step(ann, 'invite', bob);
    expect(await state()).toEqual([1, 1, 0, 0]);
    expect(await codeOf(ann.v1.post(`friend/approve/${bob.id}`))).toBe(404);
    await step(bob, 'decline', ann);
    expect(await state()).toEqual([0, 0, 0, 0]);
    await step(ann, 'invite', bob);
    await step(bob, 'invite', ann);
    expect(await state()).toEqual([0, 0, 1, 1]);
    await step(bob, 'cancel', ann);
    expect(await state()).toEqual([0, 0, 0, 0]);
  });

  test('an invitation sent twelve times at once arrives once', async () => {
    const { ann, bob } = await site.join({ ann: {}, bob: {} });
    const invite = () => ok(ann.v1.post(`friend/invite/${bob.id}`, { message: 'Remember me?' }));
    await Promise.all(Array.from({ length: 12 }, invite));
    expect(await column('body', bob.v1.get('message/0'))).toEqual(['Remember me?']);
  });

  test('reading and answering a message show in the next read of both mailboxes', async () => {
    const { ann, bob } = await site.join({ ann: {}, bob: {} });
    const statuses = async () => [
      await column('status', ann.v1.get('message/1')),
      await column('status', bob.v1.get('message/0')),
    ];
    expect(await statuses()).toEqual([[], []]);

    const letter = { to: bob.id.toUpperCase(), subject: 'Tea?', message: 'At five' };
    const id = await create(ann.v1, 'message/2', letter);
    await ok(ann.v1.get(`message/1/${id}`));
    expect(await statuses()).toEqual([[0], [0]]);
    await ok(bob.v1.get(`message/0/${id}`));
    expect(await statuses()).toEqual([[1], [1]]);
    await create(bob.v1, 'message/2', { to: ann.id, subject: 'Re: Tea?', message: 'Yes' });
    expect(await statuses()).toEqual([[2], [2]]);
  });
});
