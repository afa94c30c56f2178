import { forums } from '../../core/services/forum/topics';
import { htmlToText } from '../../core/html-to-text';
import { readAll } from '../shared/paging';
import { dataOf, type Schemas } from './api';
import type { Visitor } from './site';

/** Most sites send all categories at once. One that loads them lazily sends this many a page. */
const PAGE_SIZE = 20;

export interface Category {
  id: number;
  parentId?: number;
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
  return visitor.remember(['categories'], [forums], async () => {
    let previousFirstId: number | undefined;
    const listed = await readAll<Category, number>({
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
    return underParents(listed);
  });
}

/** A site that loads categories lazily lists the children beside their parents. */
function underParents(listed: Category[]): Category[] {
  const byId = new Map<number | undefined, Category>(listed.map((one) => [one.id, one]));
  for (const category of listed) byId.get(category.parentId)?.children.push(category);
  return listed.filter(({ parentId }) => !byId.has(parentId));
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
    parentId: category.parent_category_id ?? undefined,
    name: category.name,
    description: htmlToText(category.description_text ?? ''),
    topicCount: category.topic_count,
    logo: category.uploaded_logo?.url,
    active: dates.sort((one, other) => Date.parse(other) - Date.parse(one))[0],
    aboutTopicId: aboutTopicId === undefined ? undefined : Number(aboutTopicId),
    children: (category.subcategory_list ?? []).map(categoryOf),
  };
}
