import { isFailure, OcsError } from '../../core/errors';
import type { Comment, CommentsService, CommentTarget } from '../../core/services/comments/port';
import { commentsOn } from '../../core/services/comments/topics';
import { question } from '../../core/services/knowledgebase/topics';
import { cutFromList } from '../shared/paging';
import { dataOf } from './api';
import { loadEvent } from './event';
import { LISTS_OF_POSTS, publish } from './posting';
import type { Member, Site, Visitor } from './site';
import { idOf, notFound, parseId } from './ids';
import { loadThread, type Post, postsOf, type Thread, threadChanges } from './threads';

/** A long exchange is one chain of replies, which would be too deep for clients' parsers. */
const MAX_DEPTH = 20;
const LIKE = 2;
const LOWEST_LIKING_VOTE = 50;

export function commentsService(site: Site): CommentsService {
  return {
    async list(query, caller) {
      const visitor = await site.visitor(caller);
      const posts = await postsOf(visitor, await threadOf(visitor, query));
      return cutFromList(nest(posts), query);
    },

    async add({ parentId, text, ...target }, caller) {
      const member = await site.member(caller);
      const thread = await threadOf(member, target);
      const created = await publish(member, 'reply', {
        topic_id: thread.id,
        raw: text,
        reply_to_post_number: parentId ? await numberOf(member, thread, parentId) : undefined,
      });
      const id = String(thread.id);
      await site.context.changed([
        ...LISTS_OF_POSTS,
        threadChanges(thread.id),
        question(id),
        commentsOn({ on: 'forum', id }),
        commentsOn({ on: 'knowledgebase', id }),
      ]);
      return created;
    },

    async vote({ id, vote }, caller) {
      if (vote < LOWEST_LIKING_VOTE) {
        const message = `Discourse has only likes: a vote must be ${LOWEST_LIKING_VOTE} or more.`;
        throw new OcsError('invalid', message, { subject: 'vote' });
      }
      const body = { id: idOf('comment', id), post_action_type_id: LIKE };
      const member = await site.member(caller);
      await member.client('like').POST('/post_actions.json', { body, parseAs: 'text' });
    },
  };
}

async function threadOf(visitor: Visitor, { on, id }: CommentTarget): Promise<Thread> {
  if (on === 'content') {
    throw new OcsError('unsupported', 'Discourse has no content to comment on.');
  }

  const topicId = on === 'event' ? (await loadEvent(visitor, id)).post.topic.id : idOf('topic', id);
  const thread = await loadThread(visitor, topicId);
  if (thread.isMessage) throw notFound('topic');
  return thread;
}

async function numberOf(member: Member, thread: Thread, postId: string): Promise<number> {
  const missing = notFound('comment to answer', 'parent');
  const id = parseId(postId);
  if (id === undefined) throw missing;

  const known = thread.firstPosts.find((post) => post.id === id);
  if (known) return known.number;

  const call = member.client().GET('/posts/{id}.json', { params: { path: { id } } });
  const post = await dataOf(call, 'post_number').catch((error: unknown) => {
    throw isFailure(error, 'notFound', 'forbidden') ? missing : error;
  });
  if (post.topic_id !== thread.id) throw missing;
  return post.post_number;
}

/** A reply to the opening post, or to one that is not shown, stands at the top. */
function nest(posts: Post[]): Comment[] {
  const top: Comment[] = [];
  const placeOfReplies = new Map<number | undefined, { list: Comment[]; depth: number }>();
  for (const { id, number, repliesTo, text, username, created } of posts) {
    if (number === 1) continue;

    const comment: Comment = { id: String(id), text, user: username, date: created, children: [] };
    const place = placeOfReplies.get(repliesTo) ?? { list: top, depth: 1 };
    place.list.push(comment);
    const below = { list: comment.children, depth: place.depth + 1 };
    placeOfReplies.set(number, place.depth < MAX_DEPTH ? below : place);
  }
  return top;
}
