import { addTopic } from './seeds';
import {
  codeOf,
  dataOf,
  each,
  expectChallenge,
  firstOf,
  suiteOf,
  title,
  UTC_TIME,
  word,
} from './suite';

const TOPICS = 'forum/topics/list';

interface Forum {
  id: unknown;
  children: Forum[];
}

function idsOf(forums: Forum[]): string[] {
  return forums.flatMap(({ id, children }) => [String(id), ...idsOf(children)]);
}

export const forumConformance = suiteOf('forum', (suite) => {
  suite.testStrangers('forum.list', () => 'forum/list');

  suite.test('lists the forums', ['forum.list'], async ({ reader, forumId }) => {
    expect(idsOf(await dataOf(reader.get('forum/list', { pagesize: 100 })))).toContain(forumId);
    expect(await dataOf(reader.get('forum/list', { pagesize: 100, page: 50 }))).toEqual([]);
  });

  suite.test(
    'shows a new topic first in the next read',
    ['forum.topics', 'forum.addTopic'],
    async (world) => {
      const { ann, reader, forumId: forum } = world;
      const subject = title('A topic');
      const older = await addTopic(world);
      await dataOf(reader.get(TOPICS, { forum, pagesize: 1 }));

      const id = await addTopic(world, { subject });
      const topic = await firstOf(reader.get(TOPICS, { forum, pagesize: 1 }));
      expect(topic).toMatchObject({
        forumid: forum,
        user: ann.id,
        subject,
        changed: UTC_TIME,
        comments: 0,
      });
      expect(String(topic.id)).toBe(id);
      expect(
        await each('id', reader.get(TOPICS, { 'forum[]': forum, pagesize: 1, page: 1 })),
      ).toEqual([older]);
    },
  );

  suite.test(
    'finds a topic by its subject or its text',
    ['forum.topics', 'forum.addTopic'],
    async (world) => {
      const [inSubject, inText] = [word(), word()];
      const id = await addTopic(world, {
        subject: `A topic about ${inSubject}`,
        content: suite.text(inText),
      });
      const found = (query: Record<string, string>) => each('id', world.reader.get(TOPICS, query));
      expect(await found({ search: inSubject })).toEqual([id]);
      expect(await found({ search: inText })).toEqual([id]);
      expect(await found({ description: inText })).toEqual([id]);
      expect(await found({ search: word() })).toEqual([]);
    },
  );

  suite.test('sorts topics by subject', ['forum.addTopic', 'alphabetical order'], async (world) => {
    const search = word();
    const first = await addTopic(world, { subject: `Alpha topic ${search}` });
    const second = await addTopic(world, { subject: `Beta topic ${search}` });
    expect(await each('id', world.reader.get(TOPICS, { search, sortmode: 'alpha' }))).toEqual([
      first,
      second,
    ]);
  });

  suite.test("counts a topic's replies", ['forum.addTopic', 'comments.add'], async (world) => {
    const { bob, reader, forumId: forum } = world;
    const content = await addTopic(world);
    const count = async () => (await firstOf(reader.get(TOPICS, { forum, pagesize: 1 }))).comments;
    expect(await count()).toBe(0);
    await dataOf(
      bob.v1.post('comments/add', { type: 4, content, subject: 'Re', message: suite.text('Well') }),
    );
    expect(await count()).toBe(1);
  });

  suite.test(
    'says why a topic is refused',
    ['forum.addTopic'],
    async ({ ann, stranger, forumId, unknownId }) => {
      const topic = { forum: forumId, subject: title('A topic'), content: suite.text('Text') };
      expect(await codeOf(ann.v1.post('forum/topic/add', { ...topic, content: '' }))).toBe(101);
      expect(await codeOf(ann.v1.post('forum/topic/add', { ...topic, forum: unknownId }))).not.toBe(
        100,
      );
      expectChallenge(await stranger.post('forum/topic/add', topic));
    },
  );
});
