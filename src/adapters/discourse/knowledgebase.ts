import { OcsError } from '../../core/errors';
import type { KnowledgeBaseService } from '../../core/services/knowledgebase/port';
import { mapPage } from '../shared/paging';
import { categoriesById } from './categories';
import type { DiscourseOptions } from './options';
import { startTopic } from './posting';
import type { Site, Visitor } from './site';
import { idOf, notFound, parseId } from './ids';
import { loadThread, type Post, postsOf, type Thread } from './threads';
import { findTopics, type TopicSelection } from './topic-lists';

type Settings = DiscourseOptions['knowledgebase'];

/** Questions are the topics of the configured categories, and the solved topics of any other. */
export function knowledgeBaseService(
  site: Site,
  settings: Settings,
): Partial<KnowledgeBaseService> | undefined {
  const [defaultCategory] = settings.categories;
  if (defaultCategory === undefined) return settings.solved ? reading(site, settings) : undefined;

  return {
    ...reading(site, settings),
    async add({ categoryId, contentId, ...draft }, caller) {
      if (isSet(contentId)) {
        throw new OcsError('invalid', 'Discourse cannot tie a question to a content item.');
      }
      const category = isSet(categoryId) ? parseId(categoryId) : defaultCategory;
      if (category === undefined || !settings.categories.includes(category)) {
        const ids = settings.categories.join(', ');
        throw new OcsError('invalid', `The category of a question must be one of ${ids}.`);
      }
      return startTopic(site, await site.member(caller), category, draft);
    },
  };
}

function reading(site: Site, settings: Settings): Pick<KnowledgeBaseService, 'list' | 'get'> {
  return {
    async list(query, caller) {
      const selection = selectionOf(settings, query.categoryId);
      if (!selection || isSet(query.contentId)) return { items: [], total: 0 };

      const visitor = await site.visitor(caller);
      const categories = await categoriesById(visitor);
      const page = await findTopics(
        visitor,
        { ...selection, search: query.search },
        query,
        ({ id, categoryId = 0 }) => categories.get(categoryId)?.aboutTopicId !== id,
      );
      return mapPage(page, (topic) => ({
        id: String(topic.id),
        answered: topic.isSolved,
        categoryName: categories.get(topic.categoryId ?? 0)?.name,
        user: topic.author,
        changed: topic.changed,
        subject: topic.title,
        text: topic.excerpt,
        comments: topic.replies,
        detailPage: site.topicPage(topic.id),
      }));
    },

    async get({ id }, caller) {
      const visitor = await site.visitor(caller);
      const thread = await loadThread(visitor, idOf('question', id));
      const { categoryId = 0, firstPosts } = thread;
      const isQuestion =
        settings.categories.includes(categoryId) || (settings.solved && thread.isSolved);
      if (thread.isMessage || !isQuestion) throw notFound('question');

      const answer = thread.isSolved ? await answerOf(visitor, thread) : undefined;
      const question = firstPosts.find(({ number }) => number === 1);
      return {
        id,
        answered: answer !== undefined,
        categoryName: (await categoriesById(visitor)).get(categoryId)?.name,
        user: question?.username,
        changed: thread.changed,
        subject: thread.title,
        text: question?.text,
        answer: answer?.text,
        answerUser: answer?.username,
        comments: thread.replies,
        detailPage: site.topicPage(thread.id),
      };
    },
  };
}

async function answerOf(visitor: Visitor, thread: Thread): Promise<Post | undefined> {
  const among = (posts: Post[]): Post | undefined => posts.find(({ isAnswer }) => isAnswer);
  return among(thread.firstPosts) ?? among(await postsOf(visitor, thread));
}

function selectionOf(
  { categories, solved }: Settings,
  categoryId: string | undefined,
): TopicSelection | undefined {
  if (!isSet(categoryId)) return { categoryIds: categories, solved };
  const categoryIds = categories.filter((id) => String(id) === categoryId);
  return categoryIds.length > 0 ? { categoryIds } : undefined;
}

/** Clients send 0 for none. */
function isSet(id: string | undefined): id is string {
  return id !== undefined && id !== '0';
}
