import { addForum, changeStore } from '../../../support/accounts';
import { describeOnEachDatabase } from '../../../support/database';
import { codeOf, column, comment, create, type Member, ok, useCommunity } from './setup';

describeOnEachDatabase('comments and answers', (freshDatabase) => {
  const site = useCommunity(freshDatabase);
  const newEvent = ({ v1 }: Member) => create(v1, 'event/add', { name: 'Party', category: 10 });
  const threads = (path: string) => ok(site.gateway.v1.get(`comments/data/${path}`));

  test('a vote sent twelve times at once counts once, and a score is the mean', async () => {
    const { ann, bob, eve } = await site.join({ ann: {}, bob: {}, eve: {} });
    const event = await newEvent(ann);
    const id = await comment(ann.v1, 8, event);
    const vote = ({ v1 }: Member, vote: number) => ok(v1.post(`comments/vote/${id}`, { vote }));
    const score = async () => (await threads(`8/${event}/0`))[0].comment.score;
    expect(await score()).toBe(50);

    await Promise.all([...Array.from({ length: 12 }, () => vote(bob, 100)), vote(eve, 20)]);
    expect(await score()).toBe(60);
    await vote(bob, 0);
    expect(await score()).toBe(10);
  });

  test('a reply must be to a comment on the same thing', async () => {
    const { ann } = await site.join({ ann: {} });
    const [one, other] = [await newEvent(ann), await newEvent(ann)];
    const parent = await comment(ann.v1, 8, one);
    const reply = { type: 8, subject: 'Re', message: 'Text', parent };

    expect(await codeOf(ann.v1.post('comments/add', { ...reply, content: other }))).toBe(404);
    expect(await codeOf(ann.v1.post('comments/add', { ...reply, content: '999999' }))).toBe(404);
    expect(await threads(`8/${other}/0`)).toEqual([]);
  });

  test('a reply below the deepest level stands beside its parent', async () => {
    const { ann } = await site.join({ ann: {} });
    const event = await newEvent(ann);
    let parent = '0';
    for (let n = 0; n <= 21; n++) parent = await comment(ann.v1, 8, event, { parent, subject: n });

    let level = await threads(`8/${event}/0`);
    for (let depth = 0; depth < 20; depth++) level = level[0].comment.children;
    expect(level).toMatchObject([{ comment: { subject: '20' } }, { comment: { subject: '21' } }]);
  });

  test('a full thread refuses a reply, while a new one can be started', async () => {
    const { ann } = await site.join({ ann: {} });
    const event = await newEvent(ann);
    const message = 'x'.repeat(249_000);
    const parent = await comment(ann.v1, 8, event);
    for (let n = 0; n < 4; n++) await comment(ann.v1, 8, event, { parent, message });

    const reply = { type: 8, content: event, subject: 'More', message };
    expect(await codeOf(ann.v1.post('comments/add', { ...reply, parent }))).toBe(413);
    await ok(ann.v1.post('comments/add', reply));
  });

  test("a day's posts are limited, and the next day starts afresh", async () => {
    const { ann } = await site.join({ ann: {} });
    const event = await newEvent(ann);
    const post = () =>
      ann.v1.post('comments/add', { type: 8, content: event, subject: 'A', message: 'B' });
    const today = Math.floor(Date.now() / 86_400_000);
    const spend = (day: number) =>
      changeStore(site.gateway, ({ trx }) =>
        trx
          .updateTable('allowances')
          .set({ day, posts: 2000 })
          .where(
            'person_id',
            'in',
            trx.selectFrom('people').select('id').where('user_id', '=', ann.id),
          )
          .execute(),
      );

    await spend(today);
    expect(await codeOf(post())).toBe(413);
    await spend(today - 1);
    await ok(post());
  });

  test('a reply moves its topic to the top of the next listing', async () => {
    const { ann } = await site.join({ ann: {} });
    const forum = await addForum(site.gateway, 'Talk');
    const old = await create(ann.v1, 'forum/topic/add', { forum, subject: 'Old', content: 'Hm' });
    await create(ann.v1, 'forum/topic/add', { forum, subject: 'New', content: 'Hm' });
    const listed = () => ok(site.gateway.v1.get('forum/topics/list', { forum }));
    expect(await listed()).toMatchObject([{ subject: 'New' }, { subject: 'Old', comments: 0 }]);

    await comment(ann.v1, 4, old);
    expect(await listed()).toMatchObject([{ subject: 'Old', comments: 1 }, { subject: 'New' }]);
  });

  test("an answer is replaced only by its author, the item's owner or an administrator", async () => {
    const people = await site.join({ owner: {}, asker: {}, helper: {}, root: { admin: true } });
    const { owner, asker, helper, root } = people;
    const content = await site.publish(owner, 'Theme');
    const id = await create(asker.v1, 'knowledgebase/data', {
      subject: 'Q',
      message: '?',
      content,
    });
    const answer = ({ v1, id: answer }: Member) =>
      codeOf(v1.post(`knowledgebase/answer/${id}`, { answer }));

    const codes = [];
    for (const person of [helper, helper, asker, root, helper, owner])
      codes.push(await answer(person));
    expect(codes).toEqual([100, 100, 403, 100, 403, 100]);
    expect(await ok(site.gateway.v1.get(`knowledgebase/data/${id}`))).toMatchObject([
      { answer: owner.id, answeruser: owner.id, category: expect.stringContaining('Themes') },
    ]);
  });

  test('comments, questions and activities go with their item', async () => {
    const { ann } = await site.join({ ann: {} });
    const content = await site.publish(ann, 'Short-lived');
    await comment(ann.v1, 1, content);
    const id = await create(ann.v1, 'knowledgebase/data', { subject: 'Q', message: '?', content });
    await comment(ann.v1, 7, id);
    const left = async () => [
      (await threads(`1/${content}/0`)).length,
      (await threads(`7/${id}/0`)).length,
      (await ok(site.gateway.v1.get('knowledgebase/data', { content }))).length,
      await codeOf(site.gateway.v1.get(`knowledgebase/data/${id}`)),
      await column('type', ann.v1.get('activity')),
    ];
    expect(await left()).toEqual([1, 1, 1, 100, [3, 19]]);

    await ok(ann.v1.post(`content/delete/${content}`));
    expect(await left()).toEqual([0, 0, 0, 101, [19]]);
  });
});
