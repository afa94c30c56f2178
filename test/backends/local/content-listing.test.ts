import fc from 'fast-check';
import { saveCategory } from '../../../src/adapters/local/content/categories';
import type { Item } from '../../../src/adapters/local/content/item';
import { addItems, removeItem, replaceItem } from '../../../src/adapters/local/content/items';
import { type Listing, listIds } from '../../../src/adapters/local/content/listing';
import { timestamp } from '../../../src/adapters/local/content/release';
import { openStorage, type Storage } from '../../../src/storage';
import { describeOnEachDatabase } from '../../support/database';
import { scratchDir } from '../../support/scratch';

// A listing takes one of several routes, by how many items match. All must agree with a plain filter.

const COUNT = 400;
/** Lower than the real ones, so that few items reach every route. */
const THRESHOLDS = [
  { few: 100, countable: COUNT },
  { few: 100, countable: 0 },
];
const CATEGORIES = 45;
const LONG_WORD = 'thequickbrownfoxjumpsoverthelazydogandrunsfarawayintothewoods';

function itemNumber(id: number, edition = 0): Item {
  const n = id * 7919 + edition;
  const words = [n % 5 ? 'common' : 'seldom', n % 2 ? 'odd' : 'even', n % 97 ? '' : LONG_WORD];
  const created = timestamp((n % 500) * 1e9);
  return {
    id,
    categoryId: String(n % 3 ? 1 + (n % 4) : 1 + ((n / 3) % CATEGORIES)),
    ownerId: null,
    downloads: n % 41,
    details: {
      name: `n${n % 700}`,
      description: words.join(' '),
      tags: [n % 7 ? 'dark' : 'light', n % 11 ? '' : 'rare'].join(),
      personId: `user${n % 9}`,
      licenseId: n % 13 ? '4' : '5',
      score: n % 101,
      created,
      changed: created,
      files: [{ position: 1, link: 'https://example.org/', distributionId: String(n % 2) }],
      previews: [],
    },
  };
}

function expectedIds(items: Item[], query: Listing) {
  const { categories, search = '', user, tags, licenses = [], distributions = [] } = query;
  const among = (wanted: string[], value = '') => wanted.length === 0 || wanted.includes(value);
  const matches = items.filter(({ categoryId, details }) => {
    const text = `${details.name} ${details.tags} ${details.description}`;
    const hasTag = (tag: string) => details.tags?.split(',').includes(tag);
    return (
      (among(categories, categoryId) || (categoryId === '2' && categories.includes('1'))) &&
      among(licenses, details.licenseId) &&
      among(distributions, details.files[0].distributionId) &&
      (!user || details.personId === user) &&
      (!tags || tags.split(',').every((group) => group.split('|').some(hasTag))) &&
      search.split(' ').every((word) => text.includes(word))
    );
  });
  const orders: Record<string, (a: Item, b: Item) => number> = {
    new: (a, b) => Date.parse(b.details.created) - Date.parse(a.details.created) || b.id - a.id,
    alpha: (a, b) => a.details.name.localeCompare(b.details.name, 'en') || a.id - b.id,
    high: (a, b) => Number(b.details.score) - Number(a.details.score) || b.id - a.id,
    down: (a, b) => b.downloads - a.downloads || b.id - a.id,
  };
  return matches.sort(orders[query.sort]).map(({ id }) => id);
}

const allCategories = Array.from({ length: CATEGORIES }, (_, index) => String(index + 1));
const sometimes = <T>(...values: T[]) => fc.constantFrom(...values, ...values.map(() => undefined));
const queries = fc.record({
  categories: fc.constantFrom([], [], ['1'], ['3', '4', '9'], ['99'], allCategories.slice(2)),
  search: sometimes('common', 'mmo', 'odd common', 'seldom', 'n1', 'o', 'no', LONG_WORD.slice(20)),
  user: fc.constantFrom(undefined, undefined, undefined, 'user3'),
  tags: sometimes('dark', 'light|rare', 'dark,rare', 'dark|light'),
  licenses: sometimes(['4'], ['4', '5']),
  distributions: fc.constantFrom(undefined, undefined, ['1']),
  sort: fc.constantFrom('new', 'alpha', 'high', 'down'),
  page: fc.constantFrom(0, 0, 1, 3, 30),
  pageSize: fc.constantFrom(1, 10, 50),
});

describeOnEachDatabase('a listing', (freshDatabase) => {
  let storage: Storage;
  const items = Array.from({ length: COUNT }, (_, index) => itemNumber(index + 1));

  beforeAll(async () => {
    storage = await openStorage({ dataDir: scratchDir(), database: await freshDatabase() });
    await storage.transaction(async (trx) => {
      for (const id of allCategories) {
        await saveCategory(trx, { id, name: id, parentId: id === '2' ? '1' : undefined });
      }
      await addItems(trx, items);
      for (const item of items.splice(-15)) await removeItem(trx, item);
      for (const [index, item] of items.slice(0, 30).entries()) {
        items[index] = itemNumber(item.id, 1);
        await replaceItem(trx, item, items[index]);
      }
    });
  });
  afterAll(() => storage.close());

  test.each(THRESHOLDS)('holds what a plain filter and sort give, with %j', (thresholds) =>
    fc.assert(
      fc.asyncProperty(queries, async (query) => {
        const expected = expectedIds(items, query as Listing);
        const [start, end] = [query.page * query.pageSize, (query.page + 1) * query.pageSize];
        const { items: ids, total } = await listIds(storage.db, query as Listing, thresholds);

        expect(ids).toEqual(expected.slice(start, end));
        expect(total).toBeLessThanOrEqual(expected.length);
        const isPastEnd = ids.length === 0 && start > 0;
        if (thresholds.countable > 0 || (!isPastEnd && expected.length <= end))
          expect(total).toBe(expected.length);
        if (ids.length > 0) expect(Number(total) > end).toBe(expected.length > end);
      }),
      { seed: 1, numRuns: 150 },
    ),
  );

  test.each([{}, { tags: 'dark' }])('counts %j exactly', async (criteria) => {
    const query: Listing = { categories: ['1', '3', '4'], sort: 'new', page: 0, pageSize: 1 };
    const { total } = await listIds(storage.db, { ...query, ...criteria }, THRESHOLDS[1]);
    expect(total).toBe(expectedIds(items, { ...query, ...criteria }).length);
  });
});
