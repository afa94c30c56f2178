import { type RawBuilder, sql } from 'kysely';
import type { Page, Paging } from '../../../core/services/common';
import type { ContentQuery } from '../../../core/services/content/port';
import type { Db } from '../../../storage';
import { withSubcategories } from './categories';
import { type Criteria, type Filter, filtersOf } from './filters';
import type { Item } from './item';
import { EVERY_ITEM } from './terms';

// A page costs about the same however large the store is. Where one filter leaves few items, those
// are fetched and sorted. Otherwise matches are common, and an index is read in order until the
// page is full.

export interface Thresholds {
  /** Up to this many candidates are fetched and sorted. */
  few: number;
  /** In a store of up to this many items, all are read to count the matches. */
  countable: number;
}

const THRESHOLDS: Thresholds = { few: 1000, countable: 5000 };
/** The most categories that are each read through their own index. */
const MAX_MERGED_CATEGORIES = 40;

const ORDERS = {
  new: sql`created_at desc, id desc`,
  alpha: sql`sort_name, id`,
  high: sql`score desc, id desc`,
  down: sql`downloads desc, id desc`,
};

const SORT_COLUMNS = { new: 'created_at', alpha: 'sort_name', high: 'score', down: 'downloads' };

export interface Listing extends Criteria, Paging, Pick<ContentQuery, 'categories' | 'sort'> {
  /** Left out. For listings without criteria. */
  except?: Pick<Item, 'id' | 'categoryId'>;
}

type Sql = RawBuilder<unknown>;

/**
 * The ids on one page. The total is exact, but where a search or several filters each match many
 * items of a large store: there it is a lower bound that stays ahead of the page.
 */
export async function listIds(
  db: Db,
  listing: Listing,
  { few, countable } = THRESHOLDS,
): Promise<Page<number>> {
  const filters = filtersOf(listing);
  const onlyFacet = filters.length === 0 ? EVERY_ITEM : filters.length === 1 && filters[0]?.facet;
  const storeCounts = await countByCategory(db, onlyFacet || EVERY_ITEM);
  const counts = await within(db, storeCounts, listing.categories);
  if (counts.size === 0) return { items: [], total: 0 };

  const categories = listing.categories.length > 0 ? [...counts.keys()] : undefined;
  const { except } = listing;
  const tests: Sql[] = [sql`id <> ${except?.id ?? -1}`, ...filters.map(({ test }) => test)];
  const testsAndCategory = categories ? [isInAny(categories), ...tests] : tests;
  const excepted = except && counts.has(except.categoryId) ? 1 : 0;
  const available = sumOf(counts) - excepted;
  const offset = listing.page * listing.pageSize;

  const narrowest = await narrowestOf(db, filters, few + 1);
  const otherTests = testsAndCategory.filter((test) => test !== narrowest?.passed);
  if (narrowest && narrowest.count <= few) {
    const found = matchesAmong(narrowest, otherTests);
    const matches = await idsOf(db, sql`${found} order by ${ORDERS[listing.sort]}`);
    return { items: matches.slice(offset, offset + listing.pageSize), total: matches.length };
  }

  const ids = offset < available ? await walk(db, listing, categories, tests) : [];
  const items = ids.slice(0, listing.pageSize);
  if (onlyFacet || !narrowest) return { items, total: available };

  const seen = ids.length > 0 ? offset + ids.length : 0;
  const isLastPage = ids.length === items.length && (ids.length > 0 || offset === 0);
  if (isLastPage) return { items, total: seen };

  const isCountable = available <= few || sumOf(storeCounts) <= countable;
  const counted = isCountable ? allMatches(categories, tests) : matchesAmong(narrowest, otherTests);
  return { items, total: Math.max(seen, await countOf(db, counted)) };
}

/** By category. Only those that have such items are in it. */
type Counts = Map<string, number>;

async function countByCategory(db: Db, facet: string): Promise<Counts> {
  const rows = await db
    .selectFrom('content_counts')
    .select(['category_id', 'items'])
    .where('facet', '=', facet)
    .execute();
  return new Map(rows.map(({ category_id: id, items }) => [id, items]));
}

async function within(db: Db, counts: Counts, categories: string[]): Promise<Counts> {
  if (categories.length === 0) return counts;
  const wanted = await withSubcategories(db, categories);
  return new Map([...counts].filter(([id]) => wanted.has(id)));
}

function sumOf(counts: Counts): number {
  return [...counts.values()].reduce((sum, count) => sum + count, 0);
}

interface Candidates {
  ids: Sql;
  count: number;
  /** A test that all of them are known to pass. */
  passed?: Sql;
}

/** The first `limit` candidates of the filter that has the fewest. */
async function narrowestOf(
  db: Db,
  filters: Filter[],
  limit: number,
): Promise<Candidates | undefined> {
  let narrowest: Candidates | undefined;
  for (const { candidates, isExact, test } of filters) {
    const ids = sql`${candidates} limit ${sql.lit(limit)}`;
    const count = await countOf(db, ids);
    if (narrowest && narrowest.count <= count) continue;
    narrowest = { ids, count, passed: isExact ? test : undefined };
  }
  return narrowest;
}

function matchesAmong({ ids }: Candidates, tests: Sql[]): Sql {
  return sql`
    select id from (select distinct item_id from (${ids}) as found) as candidates
    cross join content_items
    where id = item_id and ${all(tests)}`;
}

function allMatches(categories: string[] | undefined, tests: Sql[]): Sql {
  const inCategory = categories ? [sql`category_id in (${sql.join(categories)})`] : [];
  return sql`select id from content_items where ${all([...inCategory, ...tests])}`;
}

/** Gives one id more than the page holds, if there is one. */
function walk(
  db: Db,
  { sort, page, pageSize }: Listing,
  categories: string[] | undefined,
  tests: Sql[],
): Promise<number[]> {
  const order = ORDERS[sort];
  const cut = sql`order by ${order} limit ${pageSize + 1} offset ${page * pageSize}`;
  if (!categories || categories.length > MAX_MERGED_CATEGORIES) {
    const conditions = categories ? [isInAny(categories), ...tests] : tests;
    return idsOf(db, sql`select id from content_items where ${all(conditions)} ${cut}`);
  }

  const column = sql.ref(SORT_COLUMNS[sort]);
  const runs = categories.map(
    (category) => sql`
      select * from (
        select id, ${column} from content_items where category_id = ${category} and ${all(tests)}
        order by ${order} limit ${(page + 1) * pageSize + 1}
      ) as run`,
  );
  return idsOf(db, sql`select id from (${sql.join(runs, sql` union all `)}) as runs ${cut}`);
}

/** The `|| ''` keeps the planner from the categories' index, which would leave it all to sort. */
function isInAny(categories: string[]): Sql {
  return sql`category_id || '' in (${sql.join(categories)})`;
}

function all(tests: Sql[]): Sql {
  return sql.join(tests, sql` and `);
}

async function idsOf(db: Db, query: Sql): Promise<number[]> {
  const { rows } = await query.$castTo<{ id: number }>().execute(db);
  return rows.map(({ id }) => id);
}

async function countOf(db: Db, query: Sql): Promise<number> {
  const counting = sql<{ count: number }>`select count(*) as count from (${query}) as counted`;
  return (await counting.execute(db)).rows[0]?.count ?? 0;
}
