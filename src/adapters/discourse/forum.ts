import type { Forum, ForumService, ForumTopic } from '../../core/services/forum/port';
import { cutFromList, mapPage } from '../shared/paging';
import { type Category, categoryTree } from './categories';
import { startTopic } from './posting';
import type { Site } from './site';
import { idOf, parseId } from './ids';
import { findTopics } from './topic-lists';
import type { TopicSummary } from './topic-pages';

export function forumService(site: Site): ForumService {
  return {
    async list(paging, caller) {
      const tree = await categoryTree(await site.visitor(caller));
      return mapPage(cutFromList(tree, paging), (category) => forumOf(site, category));
    },

    async topics(query, caller) {
      const categoryIds = query.forumIds.flatMap((id) => parseId(id) ?? []);
      if (categoryIds.length === 0 && query.forumIds.length > 0) return { items: [], total: 0 };

      const search = [query.search, query.description].filter(Boolean).join(' ') || undefined;
      const page = await findTopics(await site.visitor(caller), { categoryIds, search }, query);
      return mapPage(page, (topic) => topicOf(site, topic));
    },

    async addTopic({ forumId, ...draft }, caller) {
      return startTopic(site, await site.member(caller), idOf('forum', forumId), draft);
    },
  };
}

function forumOf(site: Site, category: Category): Forum {
  return {
    id: String(category.id),
    name: category.name,
    description: category.description,
    date: category.active,
    icon: site.picture(category.logo),
    topics: category.topicCount,
    children: category.children.map((child) => forumOf(site, child)),
  };
}

function topicOf(site: Site, topic: TopicSummary): ForumTopic {
  return {
    id: String(topic.id),
    forumId: String(topic.categoryId ?? ''),
    user: topic.author,
    changed: topic.changed,
    subject: topic.title,
    text: topic.excerpt,
    comments: topic.replies,
    extra: { detailpage: site.topicPage(topic.id) },
  };
}
