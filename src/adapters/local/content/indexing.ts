import { sql } from 'kysely';
import type { Trx } from '../../../storage';
import { batchesOf } from '../../../storage/queries';
import type { Item } from './item';
import { EVERY_ITEM, facetsOf, suffixesOf, wordsOf } from './terms';

/** An item that is added has no `before`, and one that is removed no `after`. */
export interface Change {
  id: number;
  before?: Item;
  after?: Item;
}

const BATCH = 500;

/** Makes the terms, their suffixes and the counts follow changes to items. */
export async function reindex(trx: Trx, changes: Change[]): Promise<void> {
  const added: { term: string; item_id: number }[] = [];
  const [newWords, oldWords] = [new Set<string>(), new Set<string>()];

  for (const { id, before, after } of changes) {
    const [had, has] = [termsOf(before), termsOf(after)];
    const dropped = [...had].filter((term) => !has.has(term));
    for (const terms of batchesOf(dropped, BATCH)) {
      await trx
        .deleteFrom('content_terms')
        .where('item_id', '=', id)
        .where('term', 'in', terms)
        .execute();
    }
    for (const word of dropped.filter(isWord)) oldWords.add(word);
    for (const term of has) {
      if (had.has(term)) continue;
      added.push({ term, item_id: id });
      if (isWord(term)) newWords.add(term);
    }
  }

  const suffixes = (await unusedAmong(trx, newWords)).flatMap((word) =>
    Array.from(suffixesOf(word), (suffix) => ({ suffix, word })),
  );
  for (const rows of batchesOf(suffixes, BATCH)) {
    await trx
      .insertInto('content_suffixes')
      .values(rows)
      .onConflict((conflict) => conflict.doNothing())
      .execute();
  }
  for (const rows of batchesOf(added, BATCH)) {
    await trx.insertInto('content_terms').values(rows).execute();
  }
  for (const words of batchesOf(await unusedAmong(trx, oldWords), BATCH)) {
    await trx.deleteFrom('content_suffixes').where('word', 'in', words).execute();
  }
  await recount(trx, changes);
}

function termsOf(item: Item | undefined): Set<string> {
  const terms = new Set(item && [...wordsOf(item.details), ...facetsOf(item.details)]);
  terms.delete(EVERY_ITEM);
  return terms;
}

function isWord(term: string): boolean {
  return !term.includes(' ');
}

/** The words that no item has. */
async function unusedAmong(trx: Trx, words: Set<string>): Promise<string[]> {
  const unused = new Set(words);
  for (const batch of batchesOf([...words], BATCH)) {
    // Put this way, it is one index lookup a word, whatever the planner knows of the table.
    const { rows } = await sql<{ word: string }>`
      with words (word) as (values ${sql.join(batch.map((word) => sql`(${word})`))})
      select word from words
      where word = (select term from content_terms where term >= word order by term limit 1)
    `.execute(trx);
    for (const { word } of rows) unused.delete(word);
  }
  return [...unused];
}

async function recount(trx: Trx, changes: Change[]): Promise<void> {
  const differences = new Map<string, { facet: string; category_id: string; items: number }>();
  const count = (item: Item | undefined, step: number): void => {
    if (!item) return;
    for (const facet of facetsOf(item.details)) {
      const key = JSON.stringify([facet, item.categoryId]);
      const items = (differences.get(key)?.items ?? 0) + step;
      differences.set(key, { facet, category_id: item.categoryId, items });
    }
  };
  for (const { before, after } of changes) {
    count(before, -1);
    count(after, 1);
  }

  const changed = [...differences.values()].filter(({ items }) => items !== 0);
  for (const rows of batchesOf(changed, BATCH)) {
    await trx
      .insertInto('content_counts')
      .values(rows)
      .onConflict((conflict) =>
        conflict.columns(['facet', 'category_id']).doUpdateSet((eb) => ({
          items: eb('content_counts.items', '+', eb.ref('excluded.items')),
        })),
      )
      .execute();
    const lowered = rows.filter(({ items }) => items < 0).map(({ facet }) => facet);
    if (lowered.length === 0) continue;
    await trx
      .deleteFrom('content_counts')
      .where('facet', 'in', lowered)
      .where('items', '=', 0)
      .execute();
  }
}
