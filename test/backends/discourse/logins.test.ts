import { codeOf, dataOf, each, expectChallenge } from '../../conformance/suite';
import { surfacesAt } from '../../support/client';
import { type Community, describeCommunities, TEXT, TOPICS } from './community';
import { Refusal } from './stand-in/request';

const LOGIN = 'POST /session.json';

describeCommunities('Logging in to Discourse', (start) => {
  describe('by password', () => {
    test('fails where Discourse refuses it with HTTP 200', async () => {
      const { site, ann, bob, as, stranger } = await start();
      bob.hasSecondFactor = true;

      expectChallenge(await as(ann, 'wrong').get('forum/list'));
      expectChallenge(await as(bob).get('person/self'));
      const check = stranger.post('person/check', { login: 'nobody', password: 'wrong' });
      expect(await codeOf(check)).toBe(102);
      expect(site.callsTo(LOGIN).map(({ status }) => status)).toEqual([200, 200, 200]);
    });

    test('takes an email address for the name', async () => {
      const { ann, stranger } = await start();
      const self = stranger.as('ann@example.org', ann.password).get('person/self');
      expect(await each('personid', self)).toEqual(['ann']);
    });

    test('happens once for many requests, while Discourse replaces the cookie', async () => {
      const { site, ann, as } = await start();
      for (const round of [1, 2, 3]) {
        const cities = ['Bonn', 'Köln'].map((name) => `${name} ${round}`);
        await Promise.all(cities.map((city) => dataOf(as(ann).post('person/self', { city }))));
        site.skip(601);
        await dataOf(as(ann).get('person/self'));
      }
      expect(site.callsTo(LOGIN)).toHaveLength(1);
    });

    test('happens again when the session has ended, and fails after a new password', async () => {
      const { site, forum, ann, as } = await start();
      const lounge = forum.addCategory('Lounge', { readers: [ann] });
      await dataOf(as(ann).get('person/self'));

      // Discourse answers a dead cookie with what strangers see.
      forum.sessions.clear();
      expect(await dataOf(as(ann).get(TOPICS, { forum: lounge.id }))).toHaveLength(1);
      expect(site.callsTo(LOGIN)).toHaveLength(2);

      const stale = as(ann);
      forum.changePassword(ann, 'a new password');
      expectChallenge(await stale.get('message'));
      expectChallenge(await stale.get('person/self'));
    });

    test('is no wrong password while the site is down', async () => {
      const { site, ann, as } = await start();
      site.outage = new Refusal(502, 'Bad Gateway');
      expect(await codeOf(as(ann).get('person/self'))).toBe(503);
    });
  });

  describe('by user API key', () => {
    test('works with two factors and with single sign-on, where passwords do not', async () => {
      const { site, forum, ann, as, gateway } = await start();
      site.settings.singleSignOn = true;
      ann.hasSecondFactor = true;
      const key = forum.addUserKey(ann);

      expect(await each('personid', as(ann, key).get('person/self'))).toEqual(['ann']);
      expectChallenge(await as(ann).get('person/self'));
      expect(gateway.logs.join()).not.toContain(key);
    });

    test("fails under another's name, and once the key is revoked", async () => {
      const { forum, ann, bob, as } = await start();
      const key = forum.addUserKey(ann);
      expectChallenge(await as(bob, key).get('person/self'));
      await dataOf(as(ann, key).get('person/self'));
      forum.userKeys.delete(key);
      expectChallenge(await as(ann, key).get('message'));
    });

    test("never gets Plasma's KDE Store token", async () => {
      const { site, stranger } = await start();
      const token = 'f'.repeat(32);
      await dataOf(stranger.with({ authorization: `Bearer ${token}` }).get('forum/list'));
      expectChallenge(await stranger.as(token).get('person/self'));
      expect(site.exchanges.map(({ route }) => route)).toEqual(['GET /categories.json']);
    });
  });

  describe('for a caller whom another backend has proved', () => {
    const impersonating = (staff: string[] = []) =>
      start({
        backend: ({ forum }) => ({
          impersonate: { apiKey: forum.allUsersKey, realms: ['office'], staff },
        }),
      });

    function post({ gateway, general }: Community, name: string, provider = 'office') {
      const topic = { forum: general.id, subject: `A long topic from ${name}`, content: TEXT };
      const { v1 } = surfacesAt(`${gateway.url}/${provider}`);
      return codeOf(v1.as(name, 'elsewhere').post('forum/topic/add', topic));
    }

    test('is off by default, and their password goes nowhere', async () => {
      const community = await start();
      expect(await post(community, 'ann')).toBe(403);
      expect(community.site.exchanges).toEqual([]);
    });

    test('acts under the same name, for the named backends alone', async () => {
      const community = await impersonating();
      expect(await post(community, 'Ann')).toBe(100);
      expect(community.forum.posts.at(-1)?.user).toBe(community.ann);
      expect(await post(community, 'bob', 'guests')).toBe(403);
      expect(await post(community, 'nobody')).toBe(403);
    });

    test('acts as staff only where they are named', async () => {
      const community = await impersonating(['Named']);
      const { forum } = community;
      forum.addUser('root', { admin: true });
      forum.addUser('warden', { moderator: true });
      forum.addUser('named', { admin: true });
      for (const name of ['root', 'warden', 'system'])
        expect(await post(community, name)).toBe(403);
      expect(await post(community, 'named')).toBe(100);
    });

    test('leaves the key out of what strangers ask', async () => {
      const { site, stranger } = await impersonating();
      await dataOf(stranger.get(TOPICS));
      expect(site.exchanges).toMatchObject([{ via: undefined }]);
    });
  });
});
