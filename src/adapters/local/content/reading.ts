import type { Page } from '../../../core/services/common';
import type { Content, ContentService } from '../../../core/services/content/port';
import type { Db } from '../../../storage';
import { rowId } from '../../../storage/queries';
import { allCategories } from './categories';
import { DEPENDENCIES, DISTRIBUTIONS, HOMEPAGE_TYPES, LICENSES } from './choices';
import { noSuchItem, requireItem } from './items';
import { type Listing, listIds } from './listing';
import { contentWithIds } from './records';

type Reading = Pick<
  ContentService,
  | 'categories'
  | 'licenses'
  | 'distributions'
  | 'dependencies'
  | 'homepageTypes'
  | 'list'
  | 'get'
  | 'recommendations'
>;

export function contentReading(db: Db): Reading {
  async function list(listing: Listing): Promise<Page<Content>> {
    const { items, total } = await listIds(db, listing);
    return { items: await contentWithIds(db, items), total };
  }

  return {
    categories: () => allCategories(db),
    licenses: () => Promise.resolve([...LICENSES]),
    distributions: () => Promise.resolve([...DISTRIBUTIONS]),
    dependencies: () => Promise.resolve([...DEPENDENCIES]),
    homepageTypes: () => Promise.resolve([...HOMEPAGE_TYPES]),
    list,

    async get({ id }) {
      const [content] = await contentWithIds(db, [rowId(id)]);
      if (!content) throw noSuchItem();
      return content;
    },

    /** The best rated of the item's category, or of those that the caller names. */
    async recommendations({ id, categories, page, pageSize }) {
      const item = await requireItem(db, id);
      const among = categories.length > 0 ? categories : [item.categoryId];
      return list({ categories: among, sort: 'high', except: item, page, pageSize });
    },
  };
}
