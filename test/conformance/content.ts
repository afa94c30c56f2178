import { contentFileTests } from './content-files';
import { addItem, anItem } from './seeds';
import {
  codeOf,
  dataOf,
  each,
  expectChallenge,
  firstOf,
  path,
  suiteOf,
  title,
  twelveTimes,
  word,
} from './suite';

const CHOICES = [
  ['content.licenses', 'content/licenses'],
  ['content.distributions', 'content/distributions'],
  ['content.dependencies', 'content/dependencies'],
  ['content.homepageTypes', 'content/homepages'],
] as const;

export const contentConformance = suiteOf('content', (suite) => {
  suite.test('lists the categories', ['content.categories'], async ({ reader, categoryId }) => {
    expect(await each('id', reader.get('content/categories'))).toContain(categoryId);
  });

  for (const [method, route] of CHOICES) {
    suite.test(`lists ${route}`, [method], async ({ reader }) => {
      const { data, total } = await reader.get(route);
      expect(data[0]).toMatchObject({ id: expect.anything(), name: expect.any(String) });
      expect(total).toBe(data.length);
    });
  }

  suite.testStrangers('content.list', () => 'content/data');

  suite.test(
    'finds an item by its name, and reads it',
    ['content.list', 'content.get'],
    async (world) => {
      const { reader, unknownId } = world;
      const id = await anItem(world);
      const item = await firstOf(reader.get(path`content/data/${id}`));
      expect(item.details).toBe('full');
      const query = { categories: item.typeid, search: item.name, pagesize: 100 };
      expect(await each('id', reader.get('content/data', query))).toContain(id);
      expect(await dataOf(reader.get('content/data', { ...query, page: 900 }))).toEqual([]);
      expect(await dataOf(reader.get('content/data', { search: word() }))).toEqual([]);
      expect(await codeOf(reader.get(path`content/data/${unknownId}`))).toBe(101);
    },
  );

  suite.test(
    'shows an item as it is added, changed and deleted',
    ['content.add', 'content.edit', 'content.remove'],
    async (world) => {
      const { ann, reader, categoryId: type } = world;
      const search = word();
      const listed = () => each('name', reader.get('content/data', { categories: type, search }));
      const description = suite.text('A description');
      expect(await listed()).toEqual([]);

      const id = await addItem(world, { name: `007 ${search}`, description });
      const item = path`content/data/${id}`;
      expect(await listed()).toEqual([`007 ${search}`]);
      expect(await firstOf(reader.get(item))).toMatchObject({ description });

      await dataOf(ann.v1.post(path`content/edit/${id}`, { name: `008 ${search}`, type }));
      expect(await listed()).toEqual([`008 ${search}`]);
      expect(await firstOf(reader.get(item))).toMatchObject({ name: `008 ${search}`, description });

      await dataOf(ann.v1.post(path`content/delete/${id}`));
      expect(await listed()).toEqual([]);
      expect(await codeOf(reader.get(item))).toBe(101);
    },
  );

  suite.test('wants a name and a type', ['content.add'], async ({ ann, categoryId }) => {
    expect(await codeOf(ann.v1.post('content/add', { type: categoryId }))).toBe(101);
    expect(await codeOf(ann.v1.post('content/add', { name: title('Item') }))).toBe(101);
  });

  suite.test(
    'lets nobody else change an item',
    ['content.add', 'content.edit', 'content.remove'],
    async (world) => {
      const { ann, bob, stranger, categoryId: type } = world;
      const name = title('Item');
      const id = await addItem(world, { name });
      const edit = await bob.v1.post(path`content/edit/${id}`, { name: 'Mine now', type });
      const removal = await bob.v1.post(path`content/delete/${id}`);
      if (suite.has('shared data')) expect([edit.code, removal.code]).toEqual([102, 101]);
      else expect([edit.code, removal.code]).not.toContain(100);
      expectChallenge(await stranger.post(path`content/delete/${id}`));
      expect(await each('name', ann.v1.get(path`content/data/${id}`))).toEqual([name]);
    },
  );

  suite.test(
    'sorts by name and cuts pages',
    ['content.add', 'alphabetical order'],
    async (world) => {
      const search = word();
      for (const name of ['Beta', 'Gamma', 'Alpha'])
        await addItem(world, { name: `${name} ${search}` });
      const query = { search, sortmode: 'alpha', pagesize: 2 };
      const page = (number: number) =>
        each('name', world.reader.get('content/data', { ...query, page: number }));
      expect(await page(0)).toEqual([`Alpha ${search}`, `Beta ${search}`]);
      expect(await page(1)).toEqual([`Gamma ${search}`]);
      expect((await world.reader.get('content/data', query)).total).toBe(3);
    },
  );

  suite.test(
    'keeps the details of an item, and filters by them',
    ['content.add', 'content.edit', 'content details'],
    async (world) => {
      const { ann, bob, reader, categoryId: type } = world;
      const [license, otherLicense] = await each('id', reader.get('content/licenses'));
      const distribution = (await dataOf(reader.get('content/distributions'))).at(-1);
      const homepageType = (await dataOf(reader.get('content/homepages'))).at(-1);
      const name = title('Item');
      const details = {
        name,
        version: '1.10',
        summary: suite.text('A summary'),
        changelog: 'One line\nand another',
        licensetype: license,
        feedbackurl: 'https://example.org/feedback',
        homepage: 'https://example.org/?a=1&b=2',
        downloadname2: 'For a distribution',
        downloadlink2: 'https://example.org/theme.tar.gz',
        downloadgpgfingerprint2: '6AD9 150F',
      };
      const id = await addItem(world, {
        ...details,
        homepagetype: homepageType.id,
        downloaddistributiontype2: distribution.id,
      });
      expect(await firstOf(reader.get(path`content/data/${id}`))).toMatchObject({
        ...details,
        personid: ann.id,
        homepagetype: homepageType.name,
        downloadtype2: distribution.name,
      });

      const found = (filter: Record<string, string>) =>
        each('id', reader.get('content/data', { search: name, ...filter }));
      expect(await found({ user: ann.id, license, distribution: distribution.id })).toEqual([id]);
      expect(await found({ user: bob.id })).toEqual([]);
      expect(await found({ license: otherLicense })).toEqual([]);
      expect(await found({ external: 'off' })).toEqual([]);

      await dataOf(ann.v1.post(path`content/edit/${id}`, { name, type, changelog: '' }));
      expect(await firstOf(reader.get(path`content/data/${id}`))).toMatchObject({
        ...details,
        changelog: '',
      });
    },
  );

  suite.test('takes a vote', ['content.vote'], async (world) => {
    const { bob, stranger, unknownId } = world;
    const votes = path`content/vote/${await anItem(world)}`;
    expect(await codeOf(bob.v1.post(votes, { vote: 'good' }))).toBe(100);
    expect(await bob.v1.post(votes, { vote: 101 })).toMatchObject({
      code: 400,
      message: expect.stringContaining('vote'),
    });
    expect(await codeOf(bob.v1.post(path`content/vote/${unknownId}`, { vote: 50 }))).toBe(101);
    expectChallenge(await stranger.post(votes, { vote: 50 }));
  });

  suite.test(
    "scores an item by the mean of each person's last vote",
    ['content.add', 'content.vote', 'mean scores'],
    async (world) => {
      const { ann, bob, reader } = world;
      const id = await addItem(world);
      const score = async () => (await firstOf(reader.get(path`content/data/${id}`))).score;
      await twelveTimes(() => dataOf(bob.v1.post(path`content/vote/${id}`, { vote: 90 })));
      expect(await score()).toBe(90);
      await dataOf(ann.v1.post(path`content/vote/${id}`, { vote: 70 }));
      expect(await score()).toBe(80);
      await dataOf(bob.v1.post(path`content/vote/${id}`, { vote: 'bad' }));
      expect(await score()).toBe(35);
    },
  );

  suite.test(
    'sorts by score, with a new vote counted',
    ['content.add', 'content.vote', 'live listings'],
    async (world) => {
      const { bob, reader } = world;
      const search = word();
      const first = await addItem(world, { name: `One ${search}` });
      const second = await addItem(world, { name: `Other ${search}` });
      const best = () => each('id', reader.get('content/data', { search, sortmode: 'high' }));
      await dataOf(bob.v1.post(path`content/vote/${first}`, { vote: 80 }));
      expect(await best()).toEqual([first, second]);
      await dataOf(bob.v1.post(path`content/vote/${second}`, { vote: 90 }));
      expect(await best()).toEqual([second, first]);
    },
  );

  suite.test(
    'recommends other items',
    ['content.add', 'content.recommendations'],
    async (world) => {
      const [id, other] = [await addItem(world), await addItem(world)];
      const recommended = await each(
        'id',
        world.reader.get(path`content/recommendations/${id}`, { pagesize: 100 }),
      );
      expect(recommended).toContain(other);
      expect(recommended).not.toContain(id);
    },
  );

  contentFileTests(suite);
});
