import { type Post, postsFor, PostType, type Topic, type User } from './forum';
import type { Call } from './request';

// The JSON that several routes share.

export function escapeHtml(text: string) {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function slugOf(title: string) {
  return title.toLowerCase().replace(/[^a-z0-9]+/g, '-');
}

export function basicUser({ id, username, name }: User) {
  const avatar_template = `/user_avatar/forum/${encodeURIComponent(username)}/{size}/1_2.png`;
  return { id, username, name, avatar_template };
}

export function profileOf(user: User, reader: User | undefined) {
  if (user.hidesProfile && reader !== user && !reader?.admin) {
    return { ...basicUser(user), profile_hidden: true };
  }
  return {
    ...basicUser(user),
    ...user.profile,
    ...(reader === user && { email: `${user.username}@example.org` }),
    trust_level: user.trustLevel,
    admin: user.admin,
    moderator: user.moderator,
  };
}

export function postOf({ user, settings }: Call, post: Post, withRaw: boolean) {
  const { id: user_id, ...author } = basicUser(post.user);
  const isShown = !post.hidden || user === post.user || user?.admin;
  return {
    id: post.id,
    ...author,
    user_id,
    created_at: post.created,
    cooked: `<p>${isShown ? escapeHtml(post.raw) : 'This post was flagged and is hidden.'}</p>`,
    ...(withRaw && isShown && { raw: post.raw }),
    post_number: post.number,
    post_type: post.type,
    reply_to_post_number: post.repliesTo ?? null,
    topic_id: post.topic.id,
    topic_slug: slugOf(post.topic.title),
    yours: user === post.user,
    hidden: post.hidden ?? false,
    deleted_at: null,
    ...(settings.solvedPlugin && {
      accepted_answer: post.topic.answer === post,
      topic_accepted_answer: post.topic.answer ? true : null,
    }),
  };
}

export function lastPostOf(topic: Topic) {
  return topic.posts.findLast(({ type }) => type === PostType.regular) as Post;
}

/** What a topic's own page and every list have. */
export function topicBasics({ user }: Call, topic: Topic) {
  const lastRead = user && topic.lastRead.get(user);
  return {
    id: topic.id,
    title: topic.title,
    fancy_title: escapeHtml(topic.title),
    slug: slugOf(topic.title),
    posts_count: postsFor(undefined, topic).length,
    highest_post_number: postsFor(user, topic).at(-1)?.number,
    created_at: topic.posts[0].created,
    last_posted_at: lastPostOf(topic).created,
    archetype: topic.members ? 'private_message' : 'regular',
    category_id: topic.category?.id ?? null,
    pinned: topic.pinned ?? false,
    ...(lastRead && { last_read_post_number: lastRead }),
  };
}

/** Lists carry no text, but for the excerpt of a pinned topic. */
export function listedTopic(call: Call, topic: Topic) {
  return {
    ...topicBasics(call, topic),
    bumped_at: lastPostOf(topic).created,
    ...(topic.pinned && { excerpt: escapeHtml(topic.posts[0].raw) }),
    ...(call.settings.solvedPlugin && { has_accepted_answer: topic.answer !== undefined }),
  };
}
