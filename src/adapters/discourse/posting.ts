import { OcsError } from '../../core/errors';
import { activityFeeds } from '../../core/services/activity/topics';
import type { Created } from '../../core/services/common';
import { forums, forumTopics } from '../../core/services/forum/topics';
import { questionListings } from '../../core/services/knowledgebase/topics';
import { dataOf, type Schemas } from './api';
import { unreadable } from './failures';
import type { Member, Site } from './site';

const TOPICS_AND_REPLIES = '4,5';
const HELD = 'Your post is waiting for a moderator, and will show once it is approved.';

/** One topic shows in the forum, in the knowledge base and as activity. */
export const LISTS_OF_POSTS = [forums, forumTopics, questionListings, activityFeeds];

export async function publish(
  member: Member,
  action: 'topic' | 'reply' | 'message',
  body: Schemas['NewPost'],
): Promise<Created> {
  if (member.isWatchedAsNew && action !== 'message') await requireEarlierPost(member);

  const post = await dataOf(member.client(action).POST('/posts.json', { body }));
  if (post.action === 'enqueued') return { notice: HELD };

  const id = action === 'reply' ? post.id : post.topic_id;
  if (id === undefined) throw unreadable();
  return { id: String(id), ...(post.hidden && { notice: HELD }) };
}

export async function startTopic(
  site: Site,
  member: Member,
  category: number,
  { subject, text }: { subject: string; text: string },
): Promise<Created> {
  const created = await publish(member, 'topic', { category, title: subject, raw: text });
  await site.context.changed(LISTS_OF_POSTS);
  return created;
}

async function requireEarlierPost(member: Member): Promise<void> {
  const query = { username: member.username, filter: TOPICS_AND_REPLIES, offset: 0 };
  const call = member.client().GET('/user_actions.json', { params: { query } });
  if ((await dataOf(call, 'user_actions')).user_actions.length > 0) return;

  throw new OcsError(
    'forbidden',
    'Write your first post on the site itself. Discourse would take it for spam from here, ' +
      'and silence your account.',
  );
}
