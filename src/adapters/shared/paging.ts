import { OcsError } from '../../core/errors';
import type { Page, Paging } from '../../core/services/common';

/** Enough for the largest OCS page from a backend's pages of 20. */
export const MAX_CALLS_FOR_A_PAGE = 60;

export interface Span {
  offset: number;
  count: number;
}

/** The part of a list that a client asked for. */
export type Wanted = Paging | Span;

interface Source<Item> {
  /** Drops an item that comes twice because the list moved between two calls. */
  keyOf?: (item: Item) => string | number;
  /** A request that needs more calls fails as `tooLarge`. */
  maxCalls?: number;
}

/** A backend that serves pages of one size, by number or by offset. */
export interface NumberedPages<Item> extends Source<Item> {
  size: number;
  /** `index` counts from 0. */
  load: (index: number) => Promise<NumberedPage<Item>>;
  /** The list ends after this many pages, where the backend serves no later ones. */
  maxPages?: number;
}

export interface NumberedPage<Item> {
  items: Item[];
  /** By default this follows from `total`, or else from whether the page is full. */
  hasMore?: boolean;
  total?: number;
}

/** A backend whose pages, of any size, can only be read in order. */
export interface CursorPages<Item, Cursor> extends Source<Item> {
  /** The first call has no cursor, and the last page no `next`. */
  load: (cursor: Cursor | undefined) => Promise<{ items: Item[]; next?: Cursor }>;
}

export function spanOf(wanted: Wanted): Span {
  return 'offset' in wanted
    ? { offset: wanted.offset, count: wanted.count }
    : { offset: wanted.page * wanted.pageSize, count: wanted.pageSize };
}

export function cutFromList<Item>(items: readonly Item[], wanted: Wanted): Page<Item> {
  const { offset, count } = spanOf(wanted);
  return { items: items.slice(offset, offset + count), total: items.length };
}

/**
 * Loads only the pages that overlap what is wanted. A page that is shorter or longer than `size`
 * makes the result so too, and shifts nothing. Far past the end, the total may be unknown.
 */
export async function cutFromNumbered<Item>(
  source: NumberedPages<Item>,
  wanted: Wanted,
): Promise<Page<Item>> {
  const { size, maxPages = Infinity, maxCalls = MAX_CALLS_FOR_A_PAGE } = source;
  const { offset, count } = spanOf(wanted);
  const end = offset + count;
  const firstIndex = Math.floor(offset / size);
  if (firstIndex >= maxPages) return { items: [] };

  const isNew = newItemFilter(source);
  let items: Item[] = [];
  for (let index = firstIndex; index < firstIndex + maxCalls; index++) {
    const page = await source.load(index);
    const start = index * size;
    const endsInside = end < start + size;
    const part = page.items.slice(
      Math.max(offset - start, 0),
      endsInside ? end - start : undefined,
    );
    items = items.concat(part.filter(isNew));

    if (index + 1 >= maxPages || !continuesAfter(page, start, size)) {
      const isFarPastTheEnd = page.items.length === 0 && index === firstIndex && index > 0;
      const counted = isFarPastTheEnd ? undefined : start + page.items.length;
      return { items, total: page.total ?? counted };
    }
    if (end <= start + size) return { items, total: page.total ?? end + 1 };
  }
  throw tooManyCalls(maxCalls);
}

/** Walks from the start of the list, so `load` should remember its pages. It may filter them. */
export async function cutFromCursor<Item, Cursor>(
  source: CursorPages<Item, Cursor>,
  wanted: Wanted,
): Promise<Page<Item>> {
  const { maxCalls = MAX_CALLS_FOR_A_PAGE } = source;
  const { offset, count } = spanOf(wanted);
  const end = offset + count;

  const isNew = newItemFilter(source);
  let items: Item[] = [];
  let cursor: Cursor | undefined;
  for (let calls = 0; calls < maxCalls; calls++) {
    const page = await source.load(cursor);
    items = items.concat(page.items.filter(isNew));
    cursor = page.next;

    if (cursor === undefined) return cutFromList(items, wanted);
    if (items.length >= end) return { items: items.slice(offset, end), total: end + 1 };
  }
  throw tooManyCalls(maxCalls);
}

/** The whole list, for what the gateway must sort or count itself. */
export async function readAll<Item, Cursor>(source: CursorPages<Item, Cursor>): Promise<Item[]> {
  return (await cutFromCursor(source, { offset: 0, count: Infinity })).items;
}

/** Lets numbered pages be walked in order, as they must be when the gateway filters them. */
export function inOrder<Item>(
  source: NumberedPages<Item>,
  keep: (item: Item) => boolean = () => true,
): CursorPages<Item, number> {
  const { size, maxPages = Infinity, keyOf, maxCalls } = source;
  return {
    keyOf,
    maxCalls,
    async load(index = 0) {
      const page = await source.load(index);
      const hasMore = index + 1 < maxPages && continuesAfter(page, index * size, size);
      return { items: page.items.filter(keep), next: hasMore ? index + 1 : undefined };
    },
  };
}

export function mapPage<From, To>(page: Page<From>, convert: (item: From) => To): Page<To> {
  return { ...page, items: page.items.map((item) => convert(item)) };
}

function continuesAfter(page: NumberedPage<unknown>, start: number, size: number): boolean {
  if (page.hasMore !== undefined) return page.hasMore;
  return page.total === undefined ? page.items.length >= size : start + size < page.total;
}

function newItemFilter<Item>({ keyOf }: Source<Item>): (item: Item) => boolean {
  const seen = new Set<string | number>();
  return (item) => {
    if (!keyOf) return true;
    const key = keyOf(item);
    const isNew = !seen.has(key);
    seen.add(key);
    return isNew;
  };
}

function tooManyCalls(maxCalls: number): OcsError {
  return new OcsError(
    'tooLarge',
    `This request needs more than ${maxCalls} calls to the backend. ` +
      'Ask for a smaller or earlier page, or narrow the list.',
  );
}
