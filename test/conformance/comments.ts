import type { Member, World } from './fixture';
import { addItem, addTopic } from './seeds';
import {
  codeOf,
  dataOf,
  expectChallenge,
  firstOf,
  idOf,
  path,
  type Suite,
  suiteOf,
  title,
  twelveTimes,
  UTC_TIME,
} from './suite';

async function threadOf(suite: Suite, world: World) {
  const { type, id } = await targetOf(suite, world);
  return {
    type,
    id,
    async read(paging: Record<string, number> = {}) {
      const data = await dataOf(world.reader.get(path`comments/data/${type}/${id}/0`, paging));
      return data.map(({ comment }: { comment: unknown }) => comment);
    },
    post: ({ v1 }: Member, details: Record<string, string> = {}) =>
      v1.post('comments/add', {
        type,
        content: id,
        subject: title('A comment'),
        message: suite.text('Well'),
        ...details,
      }),
  };
}

async function targetOf(suite: Suite, world: World) {
  if (world.commentTarget) return world.commentTarget();
  if (suite.has('content.add')) return { type: 1, id: await addItem(world) };
  return { type: 4, id: await addTopic(world) };
}

export const commentsConformance = suiteOf('comments', (suite) => {
  suite.test('has no comments past the last page', ['comments.list'], async (world) => {
    const thread = await threadOf(suite, world);
    expect(await thread.read({ page: 50, pagesize: 100 })).toEqual([]);
  });

  suite.test(
    'nests a reply under its comment',
    ['comments.list', 'comments.add'],
    async (world) => {
      const { ann, bob } = world;
      const thread = await threadOf(suite, world);
      const [subject, message, reply] = [
        title('A comment'),
        suite.text('Well'),
        suite.text('Thanks'),
      ];
      expect(await thread.read()).toEqual([]);

      const parent = await idOf(thread.post(bob, { subject, message, parent: '0' }));
      await dataOf(thread.post(ann, { message: reply, parent }));
      const comments = await thread.read();
      expect(comments).toMatchObject([
        {
          ...(suite.has('comment subjects') && { subject }),
          user: bob.id,
          text: suite.echoOf(message),
          date: UTC_TIME,
          childcount: 1,
          children: [{ comment: { user: ann.id, text: suite.echoOf(reply), childcount: 0 } }],
        },
      ]);
      expect(String(comments[0].id)).toBe(parent);
    },
  );

  suite.test(
    'cuts pages from the comments at the top, oldest first',
    ['comments.list', 'comments.add'],
    async (world) => {
      const { ann, bob } = world;
      const thread = await threadOf(suite, world);
      const parent = await idOf(thread.post(bob));
      await dataOf(thread.post(ann, { parent }));
      const second = await idOf(thread.post(bob));
      const ids = async (page: number) =>
        (await thread.read({ pagesize: 1, page })).map(({ id }: { id: unknown }) => String(id));
      expect([await ids(0), await ids(1), await ids(2)]).toEqual([[parent], [second], []]);
    },
  );

  suite.test('says why a comment is refused', ['comments.add'], async (world) => {
    const { ann, stranger, unknownId } = world;
    const thread = await threadOf(suite, world);
    expect(await codeOf(thread.post(ann, { content: '' }))).toBe(101);
    expect(await codeOf(thread.post(ann, { message: '' }))).toBe(102);
    expect(await codeOf(thread.post(ann, { content: unknownId }))).not.toBe(100);
    expectChallenge(await thread.post({ ...ann, v1: stranger }));
  });

  suite.test(
    "shows in an item's count of comments",
    ['comments.add', 'content.add'],
    async (world) => {
      const { bob, reader } = world;
      const content = await addItem(world);
      const count = async () => (await firstOf(reader.get(path`content/data/${content}`))).comments;
      expect(await count()).toBe(0);
      await dataOf(
        bob.v1.post('comments/add', { type: 1, content, subject: 'Hi', message: 'Well' }),
      );
      expect(await count()).toBe(1);
    },
  );

  suite.test('takes a vote on a comment', ['comments.add', 'comments.vote'], async (world) => {
    const { ann, bob, unknownId } = world;
    const thread = await threadOf(suite, world);
    const id = await idOf(thread.post(bob));
    expect(await idOf(ann.v1.post(path`comments/vote/${id}`, { vote: 100 }))).toBe(id);
    expect(await codeOf(ann.v1.post(path`comments/vote/${unknownId}`, { vote: 100 }))).toBe(101);
  });

  suite.test(
    "scores a comment by the mean of each person's vote",
    ['comments.add', 'comments.vote', 'mean scores'],
    async (world) => {
      const { ann, bob } = world;
      const thread = await threadOf(suite, world);
      const votes = path`comments/vote/${await idOf(thread.post(bob))}`;
      await twelveTimes(() => dataOf(ann.v1.post(votes, { vote: 90 })));
      expect(await thread.read()).toMatchObject([{ score: 90 }]);
      await dataOf(bob.v1.post(votes, { vote: 70 }));
      expect(await thread.read()).toMatchObject([{ score: 80 }]);
    },
  );
});
