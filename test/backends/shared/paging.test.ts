import fc from 'fast-check';
import {
  cutFromCursor,
  cutFromList,
  cutFromNumbered,
  inOrder,
  readAll,
} from '../../../src/adapters/shared/paging';

const upTo = (length: number) => Array.from({ length }, (_, index) => index);

function numbered(length: number, size: number, tells = 'hasMore') {
  const loaded: number[] = [];
  const load = async (index: number) => {
    loaded.push(index);
    return {
      items: upTo(length).slice(index * size, (index + 1) * size),
      hasMore: tells === 'hasMore' ? (index + 1) * size < length : undefined,
      total: tells === 'total' ? length : undefined,
    };
  };
  return { size, load, loaded, maxCalls: 1000 };
}

const length = fc.nat(200);
const size = fc.integer({ min: 1, max: 60 });
const tells = fc.constantFrom('hasMore', 'total', 'nothing');
const span = fc.record({ offset: fc.nat(250), count: fc.integer({ min: 1, max: 120 }) });

test('every kind of source gives the items that a slice of the whole list does', () =>
  fc.assert(
    fc.asyncProperty(length, size, tells, span, async (length, size, tells, wanted) => {
      const expected = upTo(length).slice(wanted.offset, wanted.offset + wanted.count);
      const source = numbered(length, size, tells);

      expect(cutFromList(upTo(length), wanted)).toEqual({ items: expected, total: length });
      expect((await cutFromNumbered(source, wanted)).items).toEqual(expected);
      expect((await cutFromCursor(inOrder(source), wanted)).items).toEqual(expected);
    }),
    { numRuns: 500 },
  ));

test('the total is exact, or else one more than the items so far', () =>
  fc.assert(
    fc.asyncProperty(length, size, span, async (length, size, wanted) => {
      fc.pre(wanted.offset < length);
      const end = wanted.offset + wanted.count;
      const allowed = end < length ? [length, end + 1] : [length];
      const source = numbered(length, size);

      expect(allowed).toContain((await cutFromNumbered(source, wanted)).total);
      expect(allowed).toContain((await cutFromCursor(inOrder(source), wanted)).total);
      expect((await cutFromNumbered(numbered(length, size, 'total'), wanted)).total).toBe(length);
    }),
  ));

test('only the numbered pages that overlap the request are loaded', () =>
  fc.assert(
    fc.asyncProperty(size, span, async (size, wanted) => {
      const source = numbered(400, size);
      await cutFromNumbered(source, wanted);
      const needed = upTo(wanted.count).map((at) => Math.floor((wanted.offset + at) / size));
      expect(source.loaded).toEqual([...new Set(needed)]);
    }),
  ));

test('pages that are shorter or longer than promised lose and repeat nothing', () =>
  fc.assert(
    fc.asyncProperty(fc.array(fc.nat(14), { minLength: 1 }), size, async (lengths, pageSize) => {
      const pages = lengths.map((count, index) => upTo(count).map((at) => `${index}.${at}`));
      const load = async (index: number) => ({
        items: pages[index] ?? [],
        hasMore: index + 1 < pages.length,
      });
      const seen = [];
      for (let page = 0; page * pageSize < pages.length * 10; page++) {
        seen.push(...(await cutFromNumbered({ size: 10, load }, { page, pageSize })).items);
      }
      expect(seen).toEqual(pages.flat());
    }),
  ));

test('a filtered list has full pages', async () => {
  const even = inOrder(numbered(100, 7), (item) => item % 2 === 0);
  const page = await cutFromCursor(even, { page: 2, pageSize: 4 });
  expect(page).toEqual({ items: [16, 18, 20, 22], total: 13 });
  expect(await readAll(even)).toHaveLength(50);
});

test('an item that moves on to the next page between calls comes once', async () => {
  const pages = [['c', 'b'], ['b', 'a'], []];
  const source = { size: 2, load: async (at: number) => ({ items: pages[at] }), keyOf: String };
  expect((await cutFromNumbered(source, { page: 0, pageSize: 9 })).items).toEqual(['c', 'b', 'a']);
  expect(await readAll(inOrder(source))).toEqual(['c', 'b', 'a']);
});

test('far past the end, the page is empty and claims no total', async () => {
  const page = await cutFromNumbered(numbered(5, 30), { page: 90, pageSize: 10 });
  expect(page).toEqual({ items: [], total: undefined });
});

test('pages that the backend does not serve are never asked for', async () => {
  const source = { ...numbered(100, 10), maxPages: 2 };
  expect(await cutFromNumbered(source, { offset: 18, count: 9 })).toEqual({
    items: [18, 19],
    total: 20,
  });
  expect((await cutFromNumbered(source, { offset: 20, count: 9 })).items).toEqual([]);
  expect(await readAll(inOrder(source))).toEqual(upTo(20));
  expect(Math.max(...source.loaded)).toBe(1);
});

test('a request that needs too many calls is refused', async () => {
  const source = { ...numbered(100, 10), maxCalls: 3 };
  const refusal = { kind: 'tooLarge', message: expect.stringContaining('more than 3 calls') };
  await expect(cutFromNumbered(source, { offset: 0, count: 31 })).rejects.toMatchObject(refusal);
  await expect(readAll(inOrder(source))).rejects.toMatchObject(refusal);
  expect(source.loaded).toHaveLength(6);
});
