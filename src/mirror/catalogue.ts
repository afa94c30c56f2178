import { LARGEST_PAGE } from '../adapters/ocs/api/endpoint';
import { OperatorError } from '../core/errors';
import type { Category, Content } from '../core/services/content/port';
import type { Store } from './store';

/** A store that claims more items than it lists must not be asked for ever. */
const MAX_PAGES_WITHOUT_NEWS = 50;

export interface Selection {
  /** The chosen categories and all below them. Unset where the whole store is wanted. */
  ids?: Set<string>;
  /** Those, and the ones above them, so that every `parent_id` leads somewhere. */
  categories: Category[];
}

export function select(categories: Category[], chosen: string[]): Selection {
  if (chosen.length === 0) return { categories };

  const unknown = chosen.find((id) => !categories.some((category) => category.id === id));
  if (unknown !== undefined) throw noSuchCategory(unknown, categories);

  // A set's iterator also visits what is added on the way.
  const ids = new Set(chosen);
  for (const parent of ids) {
    for (const { id, parentId } of categories) if (parentId === parent) ids.add(id);
  }
  const shown = new Set(ids);
  for (const child of shown) {
    for (const { id, parentId } of categories) if (id === child && parentId) shown.add(parentId);
  }
  return { ids, categories: categories.filter(({ id }) => shown.has(id)) };
}

function noSuchCategory(given: string, categories: Category[]): OperatorError {
  const meant = categories.find(({ name, displayName }) =>
    [name, displayName].some((each) => each?.toLowerCase() === given.toLowerCase()),
  );
  const advice = meant
    ? `The category of that name has the id ${meant.id}.`
    : 'It lists them at content/categories below its address.';
  return new OperatorError(`The store has no category with the id ${given}. ${advice}`);
}

/** Gives each listed item once. The KDE Store's pages can be short or empty before the last. */
export async function* listedItems(store: Store, { ids }: Selection): AsyncGenerator<Content> {
  const seen = new Set<string>();
  for (let page = 0, lastWithNews = 0; page - lastWithNews < MAX_PAGES_WITHOUT_NEWS; page++) {
    const { items, total = 0 } = await store.list([...(ids ?? [])], page);
    const seenBefore = seen.size;
    for (const item of items) {
      if (!seen.has(item.id)) yield item;
      seen.add(item.id);
    }
    // Only a page without news ends the list: a server may give smaller pages than were asked for.
    if (seen.size > seenBefore) lastWithNews = page;
    else if ((page + 1) * LARGEST_PAGE >= total) return;
  }
}
