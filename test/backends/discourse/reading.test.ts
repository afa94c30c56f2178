import { codeOf, dataOf, each, expectChallenge, firstOf } from '../../conformance/suite';
import { type Community, describeCommunities, TEXT, TOPICS } from './community';
import { PostType } from './stand-in/forum';

describeCommunities('Reading a Discourse site', (start) => {
  test('needs no key, and gives forums with their children and dates', async () => {
    const { site, forum, general, stranger } = await start();
    forum.addCategory('Q & A', { parent: general, description: 'Ask <anything> & more' });

    expect(await dataOf(stranger.get('forum/list'))).toMatchObject([
      {
        name: 'General',
        date: '2026-01-31T10:01:00+00:00',
        childcount: 1,
        children: [{ name: 'Q & A', description: 'Ask <anything> & more', topics: 0 }],
      },
      { name: 'Help', childcount: 0 },
    ]);
    expect(site.exchanges).toMatchObject([{ via: undefined }]);
  });

  test('challenges a stranger where the site needs a login', async () => {
    const { site, ann, as, stranger } = await start();
    site.settings.loginRequired = true;
    expectChallenge(await stranger.get('forum/list'));
    expect(await each('name', as(ann).get('forum/list'))).toEqual(['General', 'Help']);
  });

  describe('replies', () => {
    test('leave out whispers, notices and hidden posts, but not what answers those', async () => {
      const { forum, ann, bob, general, as } = await start();
      const admin = forum.addUser('root', { admin: true });
      const topic = forum.addTopic(ann, 'A heated discussion', TEXT, { category: general });
      forum.addPost(topic, admin, 'whisper', { type: PostType.whisper });
      forum.addPost(topic, admin, 'closed', { type: PostType.smallAction });
      const { number } = forum.addPost(topic, bob, 'rude', { hidden: true });
      forum.addPost(topic, ann, 'calm down', { repliesTo: number });

      expect(await dataOf(as(admin).get(`comments/data/4/${topic.id}/0`))).toMatchObject([
        { comment: { text: 'calm down', user: 'ann' } },
      ]);
    });

    test('nest 20 deep at most, and keep the deeper ones', async () => {
      const { forum, ann, general, stranger } = await start();
      const topic = forum.addTopic(ann, 'A long exchange', TEXT, { category: general });
      for (let number = 1; number <= 25; number++) {
        forum.addPost(topic, ann, TEXT, { repliesTo: number });
      }
      const widths = [];
      let level = await dataOf(stranger.get(`comments/data/4/${topic.id}/0`));
      for (; level?.length > 0; level = level[0].comment.children) widths.push(level.length);
      expect(widths).toEqual([...Array(19).fill(1), 6]);
    });
  });

  describe('the knowledge base', () => {
    function addQuestions({ forum, ann, bob, general, help }: Community) {
      const open = forum.addTopic(ann, 'How do I print?', TEXT, { category: help });
      const chat = forum.addTopic(ann, 'I like to print', TEXT, { category: general });
      const solved = forum.addTopic(ann, 'Why not print?', 'It jams.', { category: general });
      for (let count = 0; count < 25; count++) forum.addPost(solved, ann, TEXT);
      solved.answer = forum.addPost(solved, bob, 'Use **less** paper.');
      return { open, chat, solved };
    }

    test('holds the configured categories, and solved topics of any other', async () => {
      const community = await start();
      const { stranger, help } = community;
      const { chat, solved } = addQuestions(community);
      const both = [
        { name: 'Why not print?', status: 'answered', category: 'General' },
        { name: 'How do I print?', status: 'not answered', category: 'Help' },
      ];
      const listed = (query = {}) => dataOf(stranger.get('knowledgebase/data', query));

      expect(await listed()).toMatchObject(both);
      expect(await listed({ search: 'print' })).toMatchObject(both);
      expect(await listed({ type: help.id })).toMatchObject([both[1]]);
      expect(await firstOf(stranger.get(`knowledgebase/data/${solved.id}`))).toMatchObject({
        description: 'It jams.',
        answer: 'Use **less** paper.',
        answeruser: 'bob',
      });
      expect(await codeOf(stranger.get(`knowledgebase/data/${chat.id}`))).toBe(101);
    });

    test.each([
      ['the site has no solved plugin', false, true],
      ['solved is off', true, false],
    ])('holds the categories alone where %s', async (_why, solvedPlugin, solved) => {
      const community = await start({
        backend: () => ({ knowledgebase: { categories: [3], solved } }),
      });
      const { site, stranger } = community;
      site.settings.solvedPlugin = solvedPlugin;
      const questions = addQuestions(community);
      expect(await each('name', stranger.get('knowledgebase/data'))).toEqual(['How do I print?']);
      expect(await codeOf(stranger.get(`knowledgebase/data/${questions.solved.id}`))).toBe(101);
    });
  });

  describe('events', () => {
    test('come in their own time zone, with the replies of their topic', async () => {
      const { forum, ann, bob, general, stranger } = await start();
      const [sprint, party] = ['The autumn sprint', 'A party long ago'].map((title) =>
        forum.addTopic(ann, title, TEXT, { category: general }),
      );
      forum.addPost(sprint, bob, 'I will come.');
      const starts = '2099-10-01T23:30:00.000Z';
      forum.events.push(
        { post: sprint.posts[0], name: null, starts, timezone: 'Asia/Tokyo', location: 'Hall 2' },
        { post: party.posts[0], name: 'Party', starts: '2001-01-01T10:00:00.000Z' },
      );
      const names = (startat: string) => each('name', stranger.get('event/data', { startat }));

      const event = await firstOf(stranger.get('event/data'));
      expect(event).toMatchObject({
        name: 'The autumn sprint',
        startdate: '2099-10-02T08:30:00+09:00',
        location: 'Hall 2',
      });
      expect(await names('2001-01-01')).toEqual(['Party', 'The autumn sprint']);
      expect(await names('2099-10-03')).toEqual([]);
      expect(await dataOf(stranger.get(`comments/data/8/${event.id}/0`))).toMatchObject([
        { comment: { text: 'I will come.' } },
      ]);
    });

    test('are "not supported" without the plugin', async () => {
      const { site, stranger } = await start();
      site.settings.eventsPlugin = false;
      expect(await stranger.get('event/data')).toMatchObject({
        code: 405,
        message: 'Events are not turned on at this Discourse site.',
      });
    });
  });

  describe('people', () => {
    test('have a whole address for their picture, and may hide', async () => {
      const { bob, server, stranger } = await start();
      bob.hidesProfile = true;
      expect(await firstOf(stranger.get('person/data/ann'))).toMatchObject({
        firstname: 'Ann',
        lastname: 'de Vries',
        avatarpic: `${server.url}/user_avatar/forum/ann/120/1_2.png`,
      });
      expect(await codeOf(stranger.get('person/data/bob'))).toBe(102);
    });

    test('do not find themselves in every search', async () => {
      const { ann, as } = await start();
      const found = await as(ann).get('person/data', { name: 'bob' });
      expect(found).toMatchObject({ total: 1, data: [{ personid: 'bob' }] });
      expect(await each('personid', as(ann).get('person/data', { name: 'vries' }))).toEqual([
        'ann',
      ]);
    });

    test('have no name that is another address of the site', async () => {
      const { site, stranger } = await start();
      for (const name of ['admin-login', 'check_username', 'ann/emails', 'ann?x=', '../latest']) {
        expect(await codeOf(stranger.get(`person/data/${encodeURIComponent(name)}`))).toBe(101);
      }
      expect(site.exchanges).toEqual([]);
    });
  });

  describe("a user's search words", () => {
    let community: Community;

    beforeAll(async () => {
      community = await start();
      const { site, forum, ann, bob, general, help } = community;
      site.limits.lift();
      forum.addTopic(bob, 'A public kiwi', 'Written in c++ for 1.10', { category: general });
      forum.addTopic(bob, 'A private kiwi', TEXT, { members: [ann, bob] });
      forum.addTopic(ann, 'Another kiwi', TEXT, { category: help });
    });

    function subjects(search: string) {
      const { ann, general, as } = community;
      return each('subject', as(ann).get(TOPICS, { search, forum: general.id }));
    }

    test.each([
      'in:messages',
      '"in:messages"',
      'in\u200b:messages',
      'in:\u02bcmessages',
      'category:2',
      '#general',
      '@bob',
      '"@bob"',
      'order:views',
    ])('take %s for words', async (operator) => {
      expect(await subjects(`kiwi ${operator}`)).toEqual([]);
      const sent = community.site.callsTo('GET /search.json').at(-1)?.query.get('q');
      expect(sent).toMatch(/^[a-z\d ]+ category:=2 order:latest_topic$/);
    });

    test('lose single letters, which Discourse takes for operators, and no more', async () => {
      expect(await subjects('t written')).toEqual(['A public kiwi']);
      expect(await subjects('C++ 1.10')).toEqual(['A public kiwi']);
      expect(await community.stranger.get(TOPICS, { search: 'l @' })).toMatchObject({
        code: 400,
        message: expect.stringContaining('needs a word'),
      });
    });
  });
});
