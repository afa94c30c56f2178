import type { Trx } from '../../../storage';

/** The next id of the store's own. It passes over mirrored ones, and is never given twice. */
export async function nextId(
  trx: Trx,
  table: 'content_items' | 'content_categories',
): Promise<number> {
  for (;;) {
    const { last_id: id } = await trx
      .insertInto('content_counters')
      .values({ name: table, last_id: 1 })
      .onConflict((conflict) =>
        conflict
          .column('name')
          .doUpdateSet((eb) => ({ last_id: eb('content_counters.last_id', '+', 1) })),
      )
      .returning('last_id')
      .executeTakeFirstOrThrow();
    const taken = await trx
      .selectFrom(table)
      .select('id')
      .where('id', '=', table === 'content_items' ? id : String(id))
      .executeTakeFirst();
    if (!taken) return id;
  }
}
