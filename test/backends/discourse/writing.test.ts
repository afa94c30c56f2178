import { codeOf, dataOf, each, firstOf, idOf } from '../../conformance/suite';
import { type Community, describeCommunities, TEXT, TOPICS } from './community';
import { PostType } from './stand-in/forum';

describeCommunities('Writing to a Discourse site', (start) => {
  let community: Community;

  beforeAll(async () => {
    community = await start();
    community.site.limits.lift();
  });

  function addTopic(details: Record<string, string | number>, user = community.ann) {
    const topic = { forum: community.general.id, content: TEXT, ...details };
    return community.as(user).post('forum/topic/add', topic);
  }

  function reply(content: unknown, details: Record<string, string> = {}, user = community.bob) {
    const comment = { type: 4, content: String(content), subject: 'Re', message: TEXT, ...details };
    return community.as(user).post('comments/add', comment);
  }

  test('says that a title is too short, or used', async () => {
    expect(await addTopic({ subject: 'Hi' })).toMatchObject({
      code: 400,
      message: 'Discourse refused this: Title is too short (minimum is 15 characters)',
    });
    await dataOf(addTopic({ subject: 'A title for one use' }));
    expect((await addTopic({ subject: 'A title for one use' })).message).toBe(
      'Discourse refused this: This title has already been used by another topic.',
    );
  });

  test('says that a post is held for a moderator, and gives it no id', async () => {
    const category = community.forum.addCategory('Moderated', { needsApproval: true });
    const topic = await addTopic({ subject: 'May I say something?', forum: category.id });
    for (const held of [topic, await reply(category.about?.id)]) {
      expect(held).toMatchObject({ code: 100, message: expect.stringContaining('a moderator') });
      expect(held.text).not.toContain('"id"');
    }
    expect(community.forum.heldPosts).toHaveLength(2);
  });

  test('keeps a new user from being silenced for a first post', async () => {
    const { forum, general } = community;
    const novice = forum.addUser('novice', { trustLevel: 0 });
    expect(await addTopic({ subject: 'Hello, I am new here' }, novice)).toMatchObject({
      code: 403,
      message: expect.stringContaining('first post on the site itself'),
    });

    forum.addPost(general.about!, novice, TEXT);
    await dataOf(addTopic({ subject: 'Hello, I am new here' }, novice));
    expect(novice.isSilenced).toBeUndefined();
  });

  test("shows strangers each new reply at once, past Discourse's own cache", async () => {
    const id = await idOf(addTopic({ subject: 'A topic that is watched' }));
    for (const count of [1, 2, 3]) {
      await dataOf(reply(id));
      expect(await dataOf(community.stranger.get(`comments/data/4/${id}/0`))).toHaveLength(count);
      expect((await dataOf(community.stranger.get(TOPICS)))[0].comments).toBe(count);
    }
    expect((await reply(id)).message).toContain('No more than 3 replies in a row');
  });

  test('answers a post beyond the first 20, but none of another topic', async () => {
    const { forum, ann, general } = community;
    const topic = forum.addTopic(ann, 'A long discussion', TEXT, { category: general });
    const late = Array.from({ length: 30 }, () => forum.addPost(topic, ann, TEXT))[25];

    await dataOf(reply(topic.id, { parent: String(late.id) }));
    expect(topic.posts.at(-1)?.repliesTo).toBe(late.number);
    const stray = await reply(topic.id, { parent: String(general.about?.posts[0].id) });
    expect(stray.message).toBe('There is no such comment to answer.');
  });

  test('takes a high vote as a like, and refuses a low one', async () => {
    const { forum, ann, bob, general, as } = community;
    const post = forum.addPost(general.about!, bob, TEXT);
    const vote = (vote: number) => as(ann).post(`comments/vote/${post.id}`, { vote });
    expect((await vote(49)).message).toContain('only likes');
    expect(post.likes.size).toBe(0);
    await dataOf(vote(50));
    expect([...post.likes]).toEqual([ann]);
  });

  test('changes a profile, and names what a profile cannot keep', async () => {
    const { ann, as } = community;
    await dataOf(as(ann).post('person/self', { city: 'Köln', country: 'DE', lastname: 'Berg' }));
    expect(ann).toMatchObject({ name: 'Ann Berg', profile: { location: 'Köln, DE' } });
    const refused = await as(ann).post('person/self', { city: 'Bonn', latitude: 1, longitude: 2 });
    expect(refused.message).toBe('A Discourse profile cannot keep latitude.');
    expect(ann.profile.location).toBe('Köln, DE');
  });

  describe('a message', () => {
    test('is a whole conversation, and is read even where a notice ends it', async () => {
      const { forum, ann, as } = community;
      const cara = forum.addUser('cara');
      const topic = forum.addTopic(ann, 'Lunch?', 'At noon?', { members: [ann, cara] });
      forum.addPost(topic, ann, 'Or at one?');
      forum.addPost(topic, forum.system, '', { type: PostType.smallAction });

      expect(await each('status', as(cara).get('message/0'))).toEqual(['0']);
      expect(await firstOf(as(cara).get(`message/0/${topic.id}`))).toMatchObject({
        messagefrom: 'ann',
        messageto: 'cara',
        body: 'At noon?\n\nann wrote:\nOr at one?',
      });
      expect(await each('status', as(cara).get('message/0'))).toEqual(['1']);
    });

    test('opens with a key that may not mark it as read', async () => {
      const { forum, ann, bob, as } = community;
      const { id } = forum.addTopic(ann, 'Dinner?', 'At eight?', { members: [ann, bob] });
      const reader = as(bob, forum.addUserKey(bob, ['read']));
      expect(await each('body', reader.get(`message/0/${id}`))).toEqual(['At eight?']);
    });

    test('goes to one recipient, never to a list or an email address', async () => {
      const { site, ann, as } = community;
      const callsBefore = site.callsTo('POST /posts.json').length;
      for (const to of ['bob,system', 'bob@example.org']) {
        const message = { to, subject: 'Hello', message: TEXT };
        expect(await codeOf(as(ann).post('message/2', message))).toBe(101);
      }
      expect(site.callsTo('POST /posts.json')).toHaveLength(callsBefore);
    });
  });

  test('says that the site is in read-only mode, and goes on reading', async () => {
    const { site, ann, general, as, stranger } = await start();
    await dataOf(as(ann).get('person/self'));
    site.settings.readOnly = true;
    const topic = { forum: general.id, subject: 'Is anyone at home?', content: TEXT };
    for (let tries = 0; tries < 6; tries++) {
      expect(await as(ann).post('forum/topic/add', topic)).toMatchObject({
        code: 503,
        message: expect.stringContaining('read only mode'),
      });
    }
    expect(await dataOf(stranger.get('forum/list'))).toHaveLength(2);
  });
});
