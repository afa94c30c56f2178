import { OcsError } from '../../core/errors';
import { forumTopics } from '../../core/services/forum/topics';
import { htmlToText } from '../../core/html-to-text';
import type { NumberedPage, NumberedPages } from '../shared/paging';
import { dataOf, type Schemas } from './api';
import type { Visitor } from './site';

export const TOPICS_PER_PAGE = 30;
const HITS_PER_PAGE = 50;
/** Asked for an eleventh page, Discourse sends the first again. */
const MAX_SEARCH_PAGES = 10;

export interface TopicSummary {
  id: number;
  categoryId?: number;
  title: string;
  /** Unset where a search matched a reply. */
  author?: string;
  created: string;
  changed: string;
  replies: number;
  excerpt?: string;
  isSolved: boolean;
}

export type TopicPages = NumberedPages<TopicSummary>;

/** By creation, since pins and each reply would move topics between pages in the usual order. */
export function latest(
  visitor: Visitor,
  filter: { category?: number; solved?: string },
): TopicPages {
  return pagesOf(
    visitor,
    ['latest', filter.category, filter.solved],
    TOPICS_PER_PAGE,
    async (page) => {
      const exactly = filter.category === undefined ? {} : { no_subcategories: true };
      const query = { ...filter, ...exactly, order: 'created', page };
      const call = visitor.client().GET('/latest.json', { params: { query } });
      const list = await dataOf(call, 'topic_list');
      const userOf = usersOf(list);
      return {
        items: list.topic_list.topics.map((topic) =>
          summaryOf(topic, userOf(topic.posters?.[0]?.user_id)?.username, topic.excerpt),
        ),
        hasMore: list.topic_list.more_topics_url !== undefined,
      };
    },
  );
}

export function searched(visitor: Visitor, terms: string): TopicPages {
  const pages = pagesOf(visitor, ['search', terms], HITS_PER_PAGE, async (index) => {
    const query = { q: `${terms} order:latest_topic`, page: index + 1 };
    const call = visitor.client('search').GET('/search.json', { params: { query } });
    const found = await dataOf(call, 'grouped_search_result');
    if (found.grouped_search_result?.error) {
      throw new OcsError('unavailable', 'Discourse is too busy to search.');
    }
    const topics = new Map(found.topics?.map((topic) => [topic.id, topic]));
    return {
      items: (found.posts ?? []).flatMap((hit) => {
        const topic = topics.get(hit.topic_id);
        const opening = hit.post_number === 1 ? hit : undefined;
        return topic ? summaryOf(topic, opening?.username, opening?.blurb) : [];
      }),
      hasMore: found.grouped_search_result?.more_full_page_results === true,
    };
  });
  return { ...pages, maxPages: MAX_SEARCH_PAGES };
}

/** Gives the user that an id in a list stands for. */
export function usersOf(list: Schemas['TopicList']): (id?: number) => Schemas['User'] | undefined {
  const users = new Map(list.users?.map((user) => [user.id, user]));
  return (id) => (id === undefined ? undefined : users.get(id));
}

function pagesOf(
  visitor: Visitor,
  key: (string | number | undefined)[],
  size: number,
  load: (index: number) => Promise<NumberedPage<TopicSummary>>,
): TopicPages {
  return {
    size,
    keyOf: ({ id }) => id,
    load: (index) => visitor.remember([...key, index], [forumTopics], () => load(index)),
  };
}

function summaryOf(
  topic: Schemas['ListedTopic'],
  author: string | undefined,
  excerpt: string | null | undefined,
): TopicSummary {
  return {
    id: topic.id,
    categoryId: topic.category_id ?? undefined,
    title: topic.title,
    author,
    created: topic.created_at,
    changed: topic.bumped_at ?? topic.created_at,
    replies: Math.max(topic.posts_count - 1, 0),
    excerpt: excerpt ? htmlToText(excerpt) : undefined,
    isSolved: topic.has_accepted_answer === true,
  };
}
