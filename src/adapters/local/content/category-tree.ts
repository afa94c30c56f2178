import { OperatorError } from '../../../core/errors';
import type { Category } from '../../../core/services/content/port';
import type { Db, Trx } from '../../../storage';
import { addCategory, allCategories, saveCategory, withSubcategories } from './categories';
import { EVERY_ITEM } from './terms';

// The operator's changes to categories. Each names a category by its id or its name.

const MAX_NAME_LENGTH = 255;

/** An empty text clears a setting. */
export interface CategorySettings {
  name?: string;
  displayName?: string;
  parent?: string;
}

export async function categoriesWithCounts(db: Db): Promise<(Category & { items: number })[]> {
  const rows = await db
    .selectFrom('content_counts')
    .select(['category_id', 'items'])
    .where('facet', '=', EVERY_ITEM)
    .execute();
  const counts = new Map(rows.map(({ category_id: id, items }) => [id, items]));
  const categories = await allCategories(db);
  return categories.map((category) => ({ ...category, items: counts.get(category.id) ?? 0 }));
}

export async function createCategory(
  trx: Trx,
  settings: CategorySettings & { name: string },
): Promise<string> {
  return addCategory(trx, withSettings({ name: '' }, settings, await allCategories(trx)));
}

export async function changeCategory(
  trx: Trx,
  which: string,
  settings: CategorySettings,
): Promise<void> {
  const categories = await allCategories(trx);
  const before = find(categories, which);
  const after = withSettings(before, settings, categories);
  if (after.parentId && (await withSubcategories(trx, [before.id])).has(after.parentId)) {
    throw new OperatorError('A category cannot be put below itself.');
  }
  await saveCategory(trx, after);
}

export async function deleteCategory(trx: Trx, which: string): Promise<void> {
  const categories = await categoriesWithCounts(trx);
  const { id, name, items } = find(categories, which);
  if (items > 0 || categories.some(({ parentId }) => parentId === id)) {
    const held = items > 0 ? 'items' : 'other categories';
    throw new OperatorError(`"${name}" holds ${held}. Move or delete them first.`);
  }
  await trx.deleteFrom('content_categories').where('id', '=', id).execute();
}

function withSettings<Changed extends Omit<Category, 'id'>>(
  category: Changed,
  { name, displayName, parent }: CategorySettings,
  categories: Category[],
): Changed {
  const changed = { ...category };
  if (name !== undefined) changed.name = freeName(name, category.name, categories);
  if (displayName !== undefined) changed.displayName = displayName || undefined;
  if (parent !== undefined) changed.parentId = parent ? find(categories, parent).id : undefined;
  return changed;
}

/** KNewStuff finds a category by its name, so no two may share one. */
function freeName(given: string, ownName: string, categories: Category[]): string {
  const name = given.trim().normalize();
  if (name === '' || name.length > MAX_NAME_LENGTH || /\p{Cc}/u.test(name)) {
    throw new OperatorError(`A category's name is one line of 1 to ${MAX_NAME_LENGTH} characters.`);
  }
  if (name !== ownName && categories.some((category) => category.name === name)) {
    throw new OperatorError(`There is a category "${name}" already.`);
  }
  return name;
}

function find<Found extends Category>(categories: Found[], which: string): Found {
  const found =
    categories.find(({ id }) => id === which) ??
    categories.find(({ name }) => name === which.normalize());
  if (!found) throw new OperatorError(`There is no category "${which}". See "category list".`);
  return found;
}
