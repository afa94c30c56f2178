import { OcsError } from '../../core/errors';
import { type Topic, topic } from '../../core/topics';
import { dataOf, type Schemas } from './api';
import type { Visitor } from './site';

/** As many ids as fit in the 8 kB that web servers allow for an address. */
const POSTS_PER_CALL = 250;
const REGULAR_POST = 1;

/** A topic or a private message, with its first posts. */
export interface Thread {
  id: number;
  title: string;
  isMessage: boolean;
  categoryId?: number;
  created: string;
  changed: string;
  replies: number;
  isSolved: boolean;
  /** The number of the last post, where the reader has not come that far. */
  unreadUpTo?: number;
  /** Who may read it, for a message. */
  members: string[];
  firstPosts: Post[];
  /** Unset for 10,000 posts or more, where Discourse no longer lists them. */
  laterPostIds?: number[];
}

export interface Post {
  id: number;
  number: number;
  repliesTo?: number;
  username?: string;
  name?: string;
  created: string;
  text: string;
  isAnswer: boolean;
}

export function threadChanges(id: number): Topic {
  return topic('comments', 'thread', String(id));
}

export function loadThread(visitor: Visitor, id: number): Promise<Thread> {
  return visitor.remember(['thread', id], [threadChanges(id)], async () => {
    const params = { path: { id }, query: { include_raw: true } };
    const thread = await dataOf(visitor.client().GET('/t/{id}.json', { params }), 'post_stream');
    const { posts, stream } = thread.post_stream;
    const loaded = new Set(posts.map((post) => post.id));
    const highest = thread.highest_post_number ?? 1;
    return {
      id: thread.id,
      title: thread.title,
      isMessage: thread.archetype === 'private_message',
      categoryId: thread.category_id ?? undefined,
      created: thread.created_at,
      changed: thread.last_posted_at ?? thread.created_at,
      replies: Math.max(thread.posts_count - 1, 0),
      isSolved: posts.some((post) => post.topic_accepted_answer ?? post.accepted_answer),
      unreadUpTo: highest > (thread.last_read_post_number ?? 0) ? highest : undefined,
      members: thread.details?.allowed_users?.map(({ username }) => username) ?? [],
      firstPosts: visiblePosts(posts),
      laterPostIds: stream?.filter((postId) => !loaded.has(postId)),
    };
  });
}

/** All posts, in order. A reply leaves the earlier batches as they are, so those are kept. */
export async function postsOf(visitor: Visitor, thread: Thread): Promise<Post[]> {
  const { id, laterPostIds } = thread;
  if (!laterPostIds) {
    throw new OcsError('tooLarge', 'Discourse does not list a topic of 10,000 posts or more.');
  }
  const posts = [...thread.firstPosts];
  for (let start = 0; start < laterPostIds.length; start += POSTS_PER_CALL) {
    const ids = laterPostIds.slice(start, start + POSTS_PER_CALL);
    const params = { path: { id }, query: { include_raw: true, 'post_ids[]': ids } };
    const batch = await visitor.remember(['posts', id, ids.join()], [], async () => {
      const call = visitor.client().GET('/t/{id}/posts.json', { params });
      return visiblePosts((await dataOf(call, 'post_stream')).post_stream.posts);
    });
    posts.push(...batch);
  }
  return posts.sort((one, other) => one.number - other.number);
}

/** Leaves out whispers, notes such as "closed", and what is hidden or deleted. */
function visiblePosts(posts: Schemas['Post'][]): Post[] {
  return posts
    .filter((post) => post.post_number === 1 || post.post_type === REGULAR_POST)
    .filter((post) => !post.hidden && !post.deleted_at)
    .map((post) => ({
      id: post.id,
      number: post.post_number,
      repliesTo: post.reply_to_post_number ?? undefined,
      username: post.username ?? undefined,
      name: post.name ?? undefined,
      created: post.created_at,
      text: post.raw ?? '',
      isAnswer: post.accepted_answer === true,
    }));
}
