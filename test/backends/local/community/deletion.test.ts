import { sql } from 'kysely';
import { openStorage } from '../../../../src/storage';
import { addForum } from '../../../support/accounts';
import { describeOnEachDatabase } from '../../../support/database';
import { befriend, codeOf, column, comment, create, loggedIn, ok, useCommunity } from './setup';

describeOnEachDatabase('deleting a user', (freshDatabase) => {
  const site = useCommunity(freshDatabase);

  async function tablesHolding(text: string) {
    const { dataDir, config } = site.gateway;
    const storage = await openStorage({ dataDir, database: config.database as string | undefined });
    const holding = [];
    for (const table of await storage.engine.tableNames(storage.db)) {
      const { rows } = await sql`select * from ${sql.table(table)}`.execute(storage.db);
      if (JSON.stringify(rows).toLowerCase().includes(text)) holding.push(table);
    }
    await storage.close();
    return holding;
  }

  test('leaves no word of theirs, and a successor of the same name starts afresh', async () => {
    const people = await site.join({ root: { admin: true }, doomed: { balance: 500 }, bob: {} });
    const { root, doomed, bob } = people;
    const { v1 } = doomed;
    const mark = { subject: 'doomed', message: 'doomed' };
    const forum = await addForum(site.gateway, 'Talk');
    await befriend(doomed, bob);
    await site.publish(doomed, 'doomed');
    await ok(v1.post('person/self', { city: 'doomed' }));
    await ok(v1.post('person/setattribute/app/key', { value: 'doomed' }));
    await ok(v1.post('privatedata/setattribute/app/key', { value: 'doomed' }));
    await create(v1, 'activity', mark);
    await create(v1, 'message/1', { to: bob.id, ...mark });
    await create(v1, 'event/add', { name: 'doomed', category: 10 });
    await create(v1, 'knowledgebase/data', mark);
    const topic = await create(v1, 'forum/topic/add', { forum, ...mark, content: 'doomed' });
    await comment(bob.v1, 4, topic, { parent: await comment(v1, 4, topic, mark) });
    const question = await create(bob.v1, 'knowledgebase/data', { subject: 'Q', message: '?' });
    await ok(v1.post(`knowledgebase/answer/${question}`, { answer: 'doomed' }));

    const paths = [
      ...['person/data', `friend/data/${bob.id}`, 'message/0', 'activity', 'content/data'],
      ...['event/data', 'knowledgebase/data', 'forum/topics/list', `comments/data/4/${topic}/0`],
    ];
    const showing = async () => {
      const replies = await Promise.all(paths.map((path) => ok(bob.v1.get(path))));
      return paths.filter((_, index) => JSON.stringify(replies[index]).includes('doomed'));
    };
    expect(await showing()).toEqual(paths);
    expect(await column('value', v1.get('privatedata/getattribute'))).toEqual(['doomed']);
    expect(await tablesHolding('doomed')).toContain('private_data');

    await ok(root.v2.delete(`cloud/users/${doomed.id}`));
    expect(await showing()).toEqual([]);
    expect(await tablesHolding('doomed')).toEqual([]);

    await ok(root.v2.post('cloud/users', { userid: doomed.id, password: doomed.password }));
    expect(await ok(v1.get('privatedata/getattribute'))).toEqual([]);
    expect(await column('balance', v1.get('person/balance'))).toEqual(['0.00']);
    expect(await codeOf(loggedIn(site.gateway.url, doomed.key).v1.get('person/self'))).toBe(997);
  });

  test("keeps others' replies, and takes the user's votes out of the scores", async () => {
    const { root, ann, bob } = await site.join({ root: { admin: true }, ann: {}, bob: {} });
    const forum = await addForum(site.gateway, 'Talk');
    const start = () => create(ann.v1, 'forum/topic/add', { forum, subject: 'A', content: 'B' });
    const [answered, monologue] = [await start(), await start()];
    await comment(ann.v1, 4, monologue, { parent: await comment(ann.v1, 4, monologue) });
    const reply = await comment(bob.v1, 4, answered, {
      parent: await comment(ann.v1, 4, answered),
    });
    await comment(ann.v1, 4, answered, { parent: reply });
    await ok(ann.v1.post(`comments/vote/${reply}`, { vote: 0 }));
    await ok(root.v1.post(`comments/vote/${reply}`, { vote: 90 }));

    await ok(root.v2.delete(`cloud/users/${ann.id}`));
    expect(await ok(bob.v1.get('forum/topics/list', { forum }))).toMatchObject([
      { id: Number(answered), subject: '[deleted]', user: '', comments: 2 },
    ]);
    const [{ comment: thread }] = await ok(bob.v1.get(`comments/data/4/${answered}/0`));
    expect(thread).toMatchObject({ subject: '[deleted]', text: '', user: '' });
    expect(thread.children).toMatchObject([
      { comment: { user: bob.id, score: 90, childcount: 0 } },
    ]);
  });
});
