import type { Category } from '../../../core/services/content/port';
import type { Db, Trx } from '../../../storage';
import { nextId } from './ids';

export async function allCategories(db: Db): Promise<Category[]> {
  const rows = await db
    .selectFrom('content_categories')
    .selectAll()
    // Numbers in their order.
    .orderBy((eb) => eb.fn('length', ['id']))
    .orderBy('id')
    .execute();
  return rows.map(({ id, name, parent_id: parentId, details }) => ({
    ...(JSON.parse(details) as object),
    id,
    name,
    parentId: parentId ?? undefined,
  }));
}

export async function categoryExists(db: Db, id: string): Promise<boolean> {
  const found = db.selectFrom('content_categories').select('id').where('id', '=', id);
  return (await found.executeTakeFirst()) !== undefined;
}

/** Adds the category, or rewrites the one with its id. */
export async function saveCategory(trx: Trx, category: Category, source?: string): Promise<void> {
  const { id, name, parentId = null, ...details } = category;
  const columns = { name, parent_id: parentId, details: JSON.stringify(details) };
  await trx
    .insertInto('content_categories')
    .values({ id, source, ...columns })
    .onConflict((conflict) => conflict.column('id').doUpdateSet(columns))
    .execute();
}

export async function addCategory(trx: Trx, category: Omit<Category, 'id'>): Promise<string> {
  const id = String(await nextId(trx, 'content_categories'));
  await saveCategory(trx, { ...category, id });
  return id;
}

/** The given ids, and those of all categories below them. */
export async function withSubcategories(db: Db, ids: readonly string[]): Promise<Set<string>> {
  const found = new Set(ids);
  const rows = await db
    .selectFrom('content_categories')
    .select(['id', 'parent_id'])
    .where('parent_id', 'is not', null)
    .execute();
  const children = new Map<string | null, string[]>();
  for (const { id, parent_id: parentId } of rows) {
    const siblings = children.get(parentId) ?? [];
    siblings.push(id);
    children.set(parentId, siblings);
  }
  // A set's iterator also visits what is added on the way.
  for (const id of found) for (const child of children.get(id) ?? []) found.add(child);
  return found;
}
