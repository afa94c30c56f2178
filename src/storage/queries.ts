import {
  type Expression,
  type RawBuilder,
  type SelectQueryBuilder,
  sql,
  type SqlBool,
} from 'kysely';
import type { Paging } from '../core/services/common';

/**
 * Text as it is searched and ordered: without letter case, accents or ligatures. The databases know
 * only ASCII or differ, so the result is stored in a column, and changing this needs a migration.
 */
export function fold(text: string): string {
  return text
    .normalize('NFKD')
    .toLowerCase()
    .toUpperCase()
    .toLowerCase()
    .replaceAll('ς', 'σ')
    .replace(/[\u0300-\u036f]/g, '')
    .normalize('NFC');
}

/** The value for a column that `containsWords` searches. */
export function searchText(...texts: (string | null | undefined)[]): string {
  return fold(texts.filter(Boolean).join('\n'));
}

/** A longer search would cost more than it narrows, so the words after these are left out. */
const MAX_SEARCH_WORDS = 32;

export function searchWords(search: string): string[] {
  return [...new Set(fold(search).match(/\S+/g))].slice(0, MAX_SEARCH_WORDS);
}

/** Whether the column holds exactly this text somewhere. `%`, `_` and `\` mean themselves. */
export function contains(column: string, text: string): RawBuilder<SqlBool> {
  // `like` would ignore ASCII case in SQLite alone, and limits the pattern's length there.
  return sql<SqlBool>`replace(${sql.ref(column)}, ${text}, '') <> ${sql.ref(column)}`;
}

/** Whether a column of `searchText` holds every word of the search, in any order. */
export function containsWords(column: string, search: string): Expression<SqlBool> {
  const tests = searchWords(search).map((word) => contains(column, word));
  return tests.length === 0 ? sql`1 = 1` : sql`(${sql.join(tests, sql` and `)})`;
}

/** A key for alphabetical order, short enough for an index. Order by the id after it. */
export function sortKey(text: string): string {
  return Array.from(fold(text.trim().slice(0, 200)))
    .slice(0, 100)
    .join('');
}

/** The row that a client's id names. Any other text, `007` too, gives a number that no row has. */
export function rowId(id: string): number {
  return /^(0|[1-9]\d{0,14})$/.test(id) ? Number(id) : -1;
}

/** For `query.$call(paged(paging))`. */
export function paged({ page, pageSize }: Paging) {
  return <Schema, From extends keyof Schema, Row>(
    query: SelectQueryBuilder<Schema, From, Row>,
  ): SelectQueryBuilder<Schema, From, Row> => query.limit(pageSize).offset(page * pageSize);
}

/** Cuts a list into runs, to stay below the databases' limits on a statement's parameters. */
export function* batchesOf<Item>(items: readonly Item[], size: number): Generator<Item[]> {
  for (let start = 0; start < items.length; start += size) yield items.slice(start, start + size);
}
