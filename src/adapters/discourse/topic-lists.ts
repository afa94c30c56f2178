import { OcsError } from '../../core/errors';
import type { Page, Paging } from '../../core/services/common';
import {
  cutFromCursor,
  cutFromList,
  cutFromNumbered,
  inOrder,
  MAX_CALLS_FOR_A_PAGE,
  spanOf,
} from '../shared/paging';
import { searchWords } from './search-words';
import type { Visitor } from './site';
import { latest, searched, type TopicPages, type TopicSummary } from './topic-pages';

export const MAX_MERGED_LISTS = 20;
const MAX_SORTED_TOPICS = 300;

/** The topics of some categories, the solved ones of any category, or else all topics. */
export interface TopicSelection {
  categoryIds: number[];
  solved?: boolean;
  search?: string;
}

export async function findTopics(
  visitor: Visitor,
  selection: TopicSelection,
  wanted: Paging & { sort: 'new' | 'alpha' },
  keep: (topic: TopicSummary) => boolean = () => true,
): Promise<Page<TopicSummary>> {
  const lists = listsFor(visitor, selection).map((list) => filtered(list, keep));
  if (wanted.sort === 'alpha') return cutFromList(await sortedByTitle(lists), wanted);

  const [only] = lists;
  if (only && lists.length === 1) return cutFromNumbered(only, wanted);

  const { offset, count } = spanOf(wanted);
  const { topics, isWhole } = await newestOf(lists, offset + count);
  return { ...cutFromList(topics, wanted), ...(!isWhole && { total: offset + count + 1 }) };
}

function listsFor(visitor: Visitor, { categoryIds, solved, search }: TopicSelection): TopicPages[] {
  if (categoryIds.length > MAX_MERGED_LISTS) {
    throw new OcsError('tooLarge', `Ask for at most ${MAX_MERGED_LISTS} forums at once.`);
  }
  const words = search === undefined ? undefined : searchWords(search);
  const inCategories = `category:${categoryIds.map((id) => `=${id}`).join(',')}`;
  const lists: TopicPages[] = [];
  if (words === undefined) {
    lists.push(...categoryIds.map((id) => latest(visitor, { category: id })));
  } else if (categoryIds.length > 0) {
    lists.push(searched(visitor, `${words} ${inCategories}`));
  }
  if (solved) {
    const list = words
      ? searched(visitor, `${words} status:solved`)
      : latest(visitor, { solved: 'yes' });
    lists.push(onlySolved(list));
  }
  if (lists.length > 0) return lists;

  // Without any filter, Discourse would refuse words of two letters. This one excludes nothing.
  return [words ? searched(visitor, `${words} min_posts:1`) : latest(visitor, {})];
}

/** A site without the plugin ignores the filter, and lists all its topics. */
function onlySolved(list: TopicPages): TopicPages {
  return {
    ...list,
    async load(index) {
      const { items, hasMore } = await list.load(index);
      const solved = items.filter(({ isSolved }) => isSolved);
      return { items: solved, hasMore: hasMore && solved.length > 0 };
    },
  };
}

function filtered(list: TopicPages, keep: (topic: TopicSummary) => boolean): TopicPages {
  return {
    ...list,
    async load(index) {
      const page = await list.load(index);
      return { ...page, items: page.items.filter(keep) };
    },
  };
}

/** The first `count` of each list, merged, which holds the first `count` of them all. */
async function newestOf(
  lists: TopicPages[],
  count: number,
): Promise<{ topics: TopicSummary[]; isWhole: boolean }> {
  const maxCalls = Math.floor(MAX_CALLS_FOR_A_PAGE / lists.length);
  const pages = await Promise.all(
    lists.map((list) => cutFromCursor({ ...inOrder(list), maxCalls }, { offset: 0, count })),
  );
  const unique = new Map(pages.flatMap(({ items }) => items).map((topic) => [topic.id, topic]));
  return {
    topics: [...unique.values()].sort(
      (one, other) => Date.parse(other.created) - Date.parse(one.created) || other.id - one.id,
    ),
    isWhole: pages.every(({ items, total }) => total === items.length),
  };
}

async function sortedByTitle(lists: TopicPages[]): Promise<TopicSummary[]> {
  const { topics, isWhole } = await newestOf(lists, MAX_SORTED_TOPICS + 1);
  if (!isWhole || topics.length > MAX_SORTED_TOPICS) {
    throw new OcsError(
      'tooLarge',
      `Discourse cannot sort by title, and the gateway does so for at most ${MAX_SORTED_TOPICS} ` +
        'topics. Sort by date, or narrow the list.',
    );
  }
  return topics.sort((one, other) => one.title.localeCompare(other.title, 'en'));
}
