import { type RawBuilder, type SelectQueryBuilder, sql } from 'kysely';
import { OcsError } from '../../core/errors';
import type { Page, Paging, Timestamp } from '../../core/services/common';
import { paged } from '../../storage/queries';

export async function countOf<Schema, From extends keyof Schema, Row>(
  query: SelectQueryBuilder<Schema, From, Row>,
): Promise<number> {
  const counted = await query
    .clearSelect()
    .clearOrderBy()
    .select((eb) => eb.fn.countAll<number>().as('total'))
    .$castTo<{ total: number }>()
    .executeTakeFirstOrThrow();
  return counted.total;
}

export async function pageOf<Schema, From extends keyof Schema, Row, Item>(
  query: SelectQueryBuilder<Schema, From, Row>,
  paging: Paging,
  toItem: (row: Row) => Item,
): Promise<Page<Item>> {
  const rows = (await query.$call(paged(paging)).execute()) as Row[];
  return { items: rows.map(toItem), total: await countOf(query) };
}

/** For `executeTakeFirstOrThrow`. */
export function noSuch(subject: string, id: string): () => OcsError {
  return () => new OcsError('notFound', `There is no ${subject} "${id}".`, { subject });
}

export function timestamp(milliseconds: number): Timestamp {
  return new Date(milliseconds).toISOString();
}

/** Leaves a field out of a record where its column is null or empty. */
export function filled(text: string | null | undefined): string | undefined {
  return text === null || text === '' ? undefined : text;
}

/** An order for a table with the columns `changed` and `sort_key`. */
export function newestOrByName(sort: 'new' | 'alpha'): RawBuilder<unknown> {
  return sort === 'alpha' ? sql`sort_key, id` : sql`changed desc, id desc`;
}
