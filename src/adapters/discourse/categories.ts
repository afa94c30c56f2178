import { forums } from '../../core/services/forum/topics';
import { readAll } from '../shared/paging';
import { dataOf, type Schemas } from './api';
import type { Visitor } from './site';
import { plainText } from './text';

/** Most sites send all categories at once. One that loads them lazily sends this many a page. */
const PAGE_SIZE = 20;

export interface Category {
  id: number;
  name: string;
  description: string;
  topicCount?: number;
  logo?: string;
  /** Categories have no date of their own, so this is the newest of their featured topics'. */
  active?: string;
  /** The topic "About the … category". */
  aboutTopicId?: number;
  children: Category[];
}

export function categoryTree(visitor: Visitor): Promise<Category[]> {
  return visitor.remember(['categories'], [forums], () => {
    let previousFirstId: number | undefined;
    return readAll<Category, number>({
      keyOf: ({ id }) => id,
      async load(page = 1) {
        const query = { include_subcategories: true, include_topics: true, page };
        const call = visitor.client().GET('/categories.json', { params: { query } });
        const items = (await dataOf(call, 'category_list')).category_list.categories.map(
          categoryOf,
        );
        // Versions that know no `page` send the first again.
        const hasMore = items.length >= PAGE_SIZE && items[0]?.id !== previousFirstId;
        previousFirstId = items[0]?.id;
        return { items, next: hasMore ? page + 1 : undefined };
      },
    });
  });
}

export async function categoriesById(visitor: Visitor): Promise<Map<number, Category>> {
  const flatten = (category: Category): Category[] => [
    category,
    ...category.children.flatMap(flatten),
  ];
  const all = (await categoryTree(visitor)).flatMap(flatten);
  return new Map(all.map((category) => [category.id, category]));
}

function categoryOf(category: Schemas['Category']): Category {
  const dates = (category.topics ?? []).flatMap(({ bumped_at }) => bumped_at ?? []);
  const aboutTopicId = /\/(\d+)$/.exec(category.topic_url ?? '')?.[1];
  return {
    id: category.id,
    name: category.name,
    description: plainText(category.description_text ?? ''),
    topicCount: category.topic_count,
    logo: category.uploaded_logo?.url,
    active: dates.sort((one, other) => Date.parse(other) - Date.parse(one))[0],
    aboutTopicId: aboutTopicId === undefined ? undefined : Number(aboutTopicId),
    children: (category.subcategory_list ?? []).map(categoryOf),
  };
}
