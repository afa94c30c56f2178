import { addForum } from '../../../support/accounts';
import { describeOnEachDatabase } from '../../../support/database';
import { column, comment, create, type Member, ok, useCommunity } from './setup';

const TEXTS = {
  percent: 'Sure 100% cotton',
  underscore: 'snake_case',
  quotes: `O'Neill said "yes"`,
  backslash: 'C:\\temp',
  accents: 'ÉCOLE Straße',
  cyrillic: 'МОСКВА',
  greek: 'ΟΔΟΣ',
  decoy: 'Sure 1000 cotton snakeXcase ONeill',
};
type Name = keyof typeof TEXTS;

const SEARCHES: [string, Name[]][] = [
  ['%', ['percent']],
  ['100%', ['percent']],
  ['_', ['underscore']],
  ['e_c', ['underscore']],
  ["o'neill", ['quotes']],
  ['"yes"', ['quotes']],
  ["' or '1'='1", []],
  ['\\', ['backslash']],
  ['école', ['accents']],
  ['STRASSE', ['accents']],
  ['москва', ['cyrillic']],
  ['οδος', ['greek']],
  ['COTTON sure', ['percent', 'decoy']],
];

describeOnEachDatabase('search in the community', (freshDatabase) => {
  const site = useCommunity(freshDatabase);
  let forum: string;
  let people: Record<Name, Member>;

  beforeAll(async () => {
    forum = await addForum(site.gateway, 'Talk');
    people = await site.join(Object.fromEntries(Object.keys(TEXTS).map((name) => [name, {}])));
    for (const [name, text] of Object.entries(TEXTS)) {
      const { v1 } = people[name as Name];
      const fields = { lastname: text, city: text, description: text, pc: text, software: text };
      await ok(v1.post('person/self', fields));
      await ok(v1.post('person/setattribute/app/key', { value: text }));
      await create(v1, 'event/add', { name: 'Event', category: 10, description: text });
      await create(v1, 'knowledgebase/data', { subject: 'Question', message: text });
      await create(v1, 'forum/topic/add', { forum, subject: 'Topic', content: text });
    }
  });

  test.each([
    ['person/data', 'name', 'personid'],
    ['person/data', 'city', 'personid'],
    ['person/data', 'description', 'personid'],
    ['person/data', 'pc', 'personid'],
    ['person/data', 'software', 'personid'],
    ['person/data', 'attributevalue', 'personid'],
    ['event/data', 'search', 'user'],
    ['knowledgebase/data', 'search', 'user'],
    ['forum/topics/list', 'search', 'user'],
    ['forum/topics/list', 'description', 'user'],
  ])('%s takes %s as text, in any letter case', async (path, parameter, field) => {
    for (const [search, names] of SEARCHES) {
      const authors = await column(field, site.gateway.v1.get(path, { [parameter]: search }));
      expect([search, authors.sort()]).toEqual([search, names.map((n) => people[n].id).sort()]);
    }
  });

  test('a reply and an answer are found in the next search', async () => {
    const { v1 } = people.decoy;
    const topic = await create(v1, 'forum/topic/add', { forum, subject: 'Zebra', content: 'Hm' });
    const question = await create(v1, 'knowledgebase/data', { subject: 'Yak', message: 'Hm' });
    const hits = async () => [
      await column('subject', site.gateway.v1.get('forum/topics/list', { search: 'zebra ÜBEL' })),
      await column('name', site.gateway.v1.get('knowledgebase/data', { search: 'yak ÜBEL' })),
    ];
    expect(await hits()).toEqual([[], []]);

    await comment(v1, 4, topic, { message: 'Nicht übel' });
    await ok(v1.post(`knowledgebase/answer/${question}`, { answer: 'Nicht übel' }));
    expect(await hits()).toEqual([['Zebra'], ['Yak']]);
  });
});
