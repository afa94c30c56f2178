import { changeStore } from '../../../support/accounts';
import { describeOnEachDatabase } from '../../../support/database';
import { befriend, codeOf, column, create, ok, useCommunity } from './setup';

describeOnEachDatabase('people', (freshDatabase) => {
  const site = useCommunity(freshDatabase);
  const found = (query: Record<string, string | number>, client = site.gateway.v1) =>
    column('personid', client.get('person/data', query));

  describe('privacy', () => {
    test('each level shows in the next read of a stranger, a user, a friend and the owner', async () => {
      const { ann, bob, eve } = await site.join({ ann: {}, bob: {}, eve: {} });
      await befriend(ann, bob);
      await ok(ann.v1.post('person/setattribute/app/colour', { value: 'green' }));
      await ok(ann.v1.post('person/self', { city: 'Privacyville' }));
      const viewers = [site.gateway.v1, eve.v1, bob.v1, ann.v1];

      for (const privacy of [0, 1, 2, 3, 0]) {
        await ok(ann.v1.post('person/self', { privacy }));
        for (const [closeness, viewer] of viewers.entries()) {
          const succeeds = async (path: string) => (await codeOf(viewer.get(path))) === 100;
          const seen = [
            await succeeds(`person/data/${ann.id}`),
            await succeeds(`person/attributes/${ann.id}`),
            await succeeds(`friend/data/${ann.id}`),
            (await found({ city: 'Privacyville' }, viewer)).includes(ann.id),
            (await found({ attributevalue: 'green' }, viewer)).includes(ann.id),
            (await found({ name: ann.id }, viewer)).includes(ann.id),
          ];
          expect([privacy, closeness, seen]).toEqual([
            privacy,
            closeness,
            seen.map(() => closeness >= privacy),
          ]);
        }
      }
    });

    test('a stranger is challenged only where a login could help', async () => {
      const { ann, eve } = await site.join({ ann: {}, eve: {} });
      const path = `person/data/${ann.id}`;
      await ok(ann.v1.post('person/self', { privacy: 2 }));
      const challenge = await site.gateway.v1.get(path);
      expect(challenge.http).toBe(401);
      expect(challenge.headers['www-authenticate']).toMatch(/^Basic/);
      expect(await codeOf(eve.v1.get(path))).toBe(102);

      await ok(ann.v1.post('person/self', { privacy: 3 }));
      expect(await site.gateway.v1.get(path)).toMatchObject({ http: 200, code: 102 });
    });

    test('a name in a mailbox, and a profile, follow the friendship', async () => {
      const { ann, bob } = await site.join({ ann: {}, bob: {} });
      await ok(ann.v1.post('person/self', { privacy: 2, firstname: 'Annika' }));
      await create(ann.v1, 'message/1', { to: bob.id, subject: 'Hi', message: 'Hello' });
      const seen = async () => [
        (await column('firstname', bob.v1.get('message/0')))[0],
        await codeOf(bob.v1.get(`person/data/${ann.id}`)),
      ];

      expect(await seen()).toEqual(['', 102]);
      await befriend(bob, ann);
      expect(await seen()).toEqual(['Annika', 100]);
      await ok(ann.v1.post(`friend/cancel/${bob.id}`));
      expect(await seen()).toEqual(['', 102]);
    });

    test("a private person is left out of a friend's public list and feed", async () => {
      const { ann, bob, eve } = await site.join({ ann: {}, bob: {}, eve: {} });
      await befriend(bob, eve);
      await befriend(ann, bob);
      const friends = (viewer = eve) => column('personid', viewer.v1.get(`friend/data/${bob.id}`));
      expect(await friends()).toEqual([ann.id, eve.id]);
      expect((await eve.v1.get('activity')).text).toContain(ann.id);

      await ok(ann.v1.post('person/self', { privacy: 2 }));
      expect(await friends()).toEqual([eve.id]);
      expect((await eve.v1.get('activity')).text).not.toContain(ann.id);
      expect(await friends(bob)).toEqual([ann.id, eve.id]);
    });

    test('no profile shows an email address', async () => {
      const { ann } = await site.join({ ann: { email: 'hidden@example.org' } });
      expect((await site.gateway.v1.get(`person/data/${ann.id}`)).text).not.toContain('hidden');
      expect(await found({ name: 'hidden@' })).toEqual([]);
    });
  });

  describe('search', () => {
    test('by distance, nearest first and across the date line', async () => {
      const people = await site.join({ far: {}, near: {}, across: {}, nowhere: {} });
      const { far, near, across } = people;
      await ok(far.v1.post('person/self', { latitude: -14, longitude: 175.5 }));
      await ok(near.v1.post('person/self', { latitude: -17.5, longitude: 179.5 }));
      await ok(across.v1.post('person/self', { latitude: -17, longitude: -179 }));
      const here = { latitude: -17, longitude: 179.5 };

      expect(await found(here)).toEqual([near.id, across.id, far.id]);
      expect(await found({ ...here, distance: 4.99 })).toEqual([near.id, across.id]);
      expect(await found({ ...here, distance: 5 })).toEqual([near.id, across.id, far.id]);
      expect(await found({ ...here, distance: 0 })).toEqual([]);
      expect(await found({ ...here, distance: 1e15, pagesize: 1, page: 1 })).toEqual([across.id]);
    });

    test('finds a user id whatever its case and accents', async () => {
      const { Ærøsköbing: user } = await site.join({ Ærøsköbing: {} });
      expect(await found({ name: 'æRØSKÖ' })).toEqual([user.id]);
      expect(await column('personid', user.v1.get(`person/data/${user.id.toUpperCase()}`))).toEqual(
        [user.id],
      );
    });

    test('gives 1,000 people, and refuses one more', async () => {
      const crowd = Array.from({ length: 1001 }, (_, n) => (n < 1000 ? `crowd-in-${n}` : 'crowd'));
      await changeStore(site.gateway, ({ trx }) =>
        trx
          .insertInto('people')
          .values(crowd.map((id) => ({ realm: 'local', user_id: id, user_key: id })))
          .execute(),
      );

      const last = await site.gateway.v1.get('person/data', { name: 'crowd-in', page: 99 });
      expect(last).toMatchObject({ code: 100, total: 1000 });
      expect(last.data).toHaveLength(10);
      expect(await codeOf(site.gateway.v1.get('person/data', { name: 'crowd' }))).toBe(102);
    });
  });

  test('attributes past the limit are refused, and what was stored stays', async () => {
    const { ann } = await site.join({ ann: {} });
    const set = (key: string, length: number) =>
      ann.v1.post(`person/setattribute/app/${key}`, { value: 'x'.repeat(length) });
    for (const key of ['a', 'b', 'c', 'd']) await ok(set(key, 250_000));
    await ok(set('e', 1));

    expect(await set('e', 250_000)).toMatchObject({
      code: 413,
      message: expect.stringContaining('1 MiB'),
    });
    expect(await column('value', ann.v1.get(`person/attributes/${ann.id}/app/e`))).toEqual(['x']);
    await ok(set('a', 260_000));
  });
});
