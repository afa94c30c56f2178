import type { World } from './fixture';
import { addItem } from './seeds';
import { codeOf, dataOf, each, firstOf, idOf, path, suiteOf, title, UTC_TIME, word } from './suite';

export const knowledgeBaseConformance = suiteOf('knowledgebase', (suite) => {
  const ask = ({ ann }: World, details: Record<string, string> = {}) =>
    idOf(
      ann.v1.post('knowledgebase/data', {
        subject: title('A question'),
        message: suite.text('How'),
        ...details,
      }),
    );

  suite.testStrangers('knowledgebase.list', () => 'knowledgebase/data');

  suite.test(
    'lists a question, and reads it',
    ['knowledgebase.list', 'knowledgebase.get'],
    async (world) => {
      const { reader, unknownId } = world;
      const id = world.questionId ?? (await ask(world));
      expect(await each('id', reader.get('knowledgebase/data', { pagesize: 100 }))).toContain(id);
      expect(await each('id', reader.get(path`knowledgebase/data/${id}`))).toEqual([id]);
      expect(await codeOf(reader.get(path`knowledgebase/data/${unknownId}`))).toBe(101);
    },
  );

  suite.test('shows a new question in the next read', ['knowledgebase.add'], async (world) => {
    const { ann, reader } = world;
    const search = word();
    const subject = `A question about ${search}`;
    const message = suite.text('How');
    expect(await dataOf(reader.get('knowledgebase/data', { search }))).toEqual([]);

    const id = await ask(world, { subject, message });
    expect(await each('id', reader.get('knowledgebase/data', { search }))).toEqual([id]);
    expect(await firstOf(reader.get(path`knowledgebase/data/${id}`))).toMatchObject({
      name: subject,
      description: suite.echoOf(message),
      user: ann.id,
      status: 'not answered',
      changed: UTC_TIME,
    });
    expect(await codeOf(ann.v1.post('knowledgebase/data', { subject }))).toBe(101);
  });

  suite.test('sorts questions', ['knowledgebase.add', 'alphabetical order'], async (world) => {
    const search = word();
    const first = await ask(world, { subject: `Alpha question ${search}` });
    const second = await ask(world, { subject: `Beta question ${search}` });
    const ids = (sortmode: string) =>
      each('id', world.reader.get('knowledgebase/data', { search, sortmode }));
    expect(await ids('alpha')).toEqual([first, second]);
    expect(await ids('new')).toEqual([second, first]);
  });

  suite.test(
    'files a question under an item',
    ['knowledgebase.add', 'content.add'],
    async (world) => {
      const content = await addItem(world);
      await ask(world);
      const id = await ask(world, { content });
      const listed = await firstOf(world.reader.get('knowledgebase/data', { content }));
      expect([String(listed.id), listed.contentid]).toEqual([id, content]);
    },
  );

  suite.test(
    'shows an answer in the next read',
    ['knowledgebase.add', 'knowledgebase.answer'],
    async (world) => {
      const { ann, reader } = world;
      const id = await ask(world);
      const search = word();
      const answer = suite.text(search);
      await dataOf(reader.get(path`knowledgebase/data/${id}`));
      await dataOf(ann.v1.post(path`knowledgebase/answer/${id}`, { answer }));
      expect(await firstOf(reader.get(path`knowledgebase/data/${id}`))).toMatchObject({
        status: 'answered',
        answer: suite.echoOf(answer),
        answeruser: ann.id,
      });
      expect(await each('id', reader.get('knowledgebase/data', { search }))).toEqual([id]);
    },
  );
});
