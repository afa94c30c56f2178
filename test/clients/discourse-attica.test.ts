import { type Community, describeCommunities, TEXT } from '../backends/discourse/community';
import { attica, probes } from '../support/probes';
import { describeWith } from '../support/requirements';

describeWith(probes, 'Attica', () => {
  describeCommunities('in front of Discourse', (start) => {
    let community: Community;

    beforeAll(async () => {
      community = await start();
    });

    function call(operation: string, keys = {}, login = {}) {
      return attica(`${community.gateway.url}/providers.xml`, operation, keys, login);
    }

    function asAnn() {
      return { user: 'ann', password: community.ann.password };
    }

    test('lists forums and topics with their dates', async () => {
      const date = expect.stringMatching(/^2026-01-31T10:01:00/);
      expect((await call('forum.list')).data).toMatchObject([
        { id: '2', name: 'General', date },
        { id: '3', name: 'Help' },
      ]);
      expect((await call('forum.topics', { forum: 2 })).data).toMatchObject([
        { forumId: '2', subject: 'About the General category', user: 'system', date },
      ]);
    });

    test('starts a topic, replies, and reads the reply back at once', async () => {
      const { forum, bob } = community;
      const subject = 'Grüße from <Attica> & friends';
      const topic = { forum: 2, subject, content: TEXT };
      expect(await call('forum.addTopic', topic, asAnn())).toMatchObject({ statusCode: 100 });
      const [newest] = (await call('forum.topics', { forum: 2 })).data;
      expect(newest).toMatchObject({ subject, user: 'ann' });

      const target = { type: 4, id: newest.id, id2: 0 };
      expect((await call('comments.list', target)).data).toEqual([]);
      const message = 'Schöne Grüße back, with <b> & c++';
      const asBob = { user: 'bob', password: forum.addUserKey(bob) };
      const added = await call('comments.add', { ...target, subject: 'Re', message }, asBob);
      expect(added).toMatchObject({ statusCode: 100 });
      expect((await call('comments.list', target)).data).toMatchObject([
        { text: message, user: 'bob', date: expect.stringMatching(/^2026-01-31T/) },
      ]);
    });

    test('sees an error, with its reason, for a title that is too short', async () => {
      const topic = { forum: 2, subject: 'Hi', content: TEXT };
      expect(await call('forum.addTopic', topic, asAnn())).toMatchObject({
        error: 'OcsError',
        message: expect.stringContaining('Title is too short'),
      });
    });

    test('gets the notice that a post is held', async () => {
      community.help.needsApproval = true;
      const topic = { forum: 3, subject: 'May I ask something?', content: TEXT };
      expect(await call('forum.addTopic', topic, asAnn())).toMatchObject({
        error: null,
        message: expect.stringContaining('waiting for a moderator'),
      });
    });
  });
});
