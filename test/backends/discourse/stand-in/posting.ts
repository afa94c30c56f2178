import { canRead, type Category, type Post, type User } from './forum';
import {
  type Call,
  invalidAccess,
  invalidParameter,
  loggedIn,
  notFound,
  Refusal,
  type Routes,
} from './request';
import { postOf } from './shapes';

const MAX_POST_LENGTH = 32_000;
const MAX_REPLIES_IN_A_ROW = 3;
const LIKE = 2;

export const postingRoutes: Routes = {
  'POST /posts.json'(call) {
    const user = loggedIn(call);
    if (user.isSilenced) invalidAccess();
    const { topic_id, archetype } = call.body;
    const write = topic_id ? reply : archetype === 'private_message' ? sendMessage : startTopic;
    const post = write(call, user, String(call.body.raw));
    return post ? postOf(call, post, true) : { action: 'enqueued', success: true };
  },

  'POST /post_actions.json'(call) {
    const user = loggedIn(call);
    const post = call.forum.findPost(call.body.id, user) ?? notFound();
    if (call.body.post_action_type_id !== LIKE) invalidParameter('post_action_type_id');
    if (post.likes.has(user)) throw new Refusal(403, { errors: ['You already did that.'] });
    if (post.user === user) throw new Refusal(403, { errors: ['You may not view that.'] });
    call.limits.count('like', user.username);
    post.likes.add(user);
    return postOf(call, post, false);
  },
};

function startTopic(call: Call, user: User, raw: string): Post | undefined {
  const { forum, body, limits } = call;
  const category =
    forum.categories.find(({ id }) => id === Number(body.category)) ?? invalidParameter('category');
  if (!canRead(user, category)) invalidAccess();

  const title = String(body.title);
  checkLength('Title', title, 15, 255);
  checkLength('Body', raw, 20, MAX_POST_LENGTH);
  if (forum.topics.some((topic) => !topic.members && topic.title === title)) {
    reject('This title has already been used by <a href="/t/1">another topic</a>.');
  }
  if (isHeld(call, user, raw, category)) return undefined;

  limits.count('topic', user.username);
  limits.count('post', user.username);
  return forum.addTopic(user, title, raw, { category }).posts[0];
}

function reply(call: Call, user: User, raw: string): Post | undefined {
  const { forum, body, limits } = call;
  const topic = forum.findTopic(body.topic_id, user) ?? reject('That topic is closed or gone.');
  checkLength('Body', raw, topic.members ? 10 : 20, MAX_POST_LENGTH);

  const isMonologue = topic.posts.slice(-MAX_REPLIES_IN_A_ROW).every((post) => post.user === user);
  if (isMonologue && !topic.members && topic.posts[0].user !== user) {
    reject(`No more than ${MAX_REPLIES_IN_A_ROW} replies in a row are allowed.`);
  }
  if (topic.category && isHeld(call, user, raw, topic.category)) return undefined;

  limits.count('post', user.username);
  const repliesTo = body.reply_to_post_number as number | undefined;
  return forum.addPost(topic, user, raw, { repliesTo });
}

function sendMessage({ forum, body, limits }: Call, user: User, raw: string): Post {
  if (user.trustLevel < 1) reject('You cannot send a message to that user.');
  const recipients = String(body.target_recipients)
    .split(',')
    .map((name) => forum.findUser(name) ?? reject('One of the recipients could not be found.'));
  checkLength('Title', String(body.title), 2, 255);
  checkLength('Body', raw, 10, MAX_POST_LENGTH);

  limits.count('message', user.username);
  limits.count('post', user.username);
  const members = [...new Set([user, ...recipients])];
  return forum.addTopic(user, String(body.title), raw, { members }).posts[0];
}

/** A new user's first post counts as typed too fast, unless it comes with an admin key. */
function isHeld({ forum, via }: Call, user: User, raw: string, category: Category) {
  const isFirst = user.trustLevel === 0 && forum.publicPostsBy(user).length === 0;
  if (isFirst && via !== 'admin key') user.isSilenced = true;
  if (!user.isSilenced && !category.needsApproval) return false;
  forum.heldPosts.push({ user, raw });
  return true;
}

function checkLength(field: string, text: string, min: number, max: number) {
  const { length } = text.trim();
  if (length < min) reject(`${field} is too short (minimum is ${min} characters)`);
  if (length > max) reject(`${field} is too long (maximum is ${max} characters)`);
}

function reject(reason: string): never {
  throw new Refusal(422, { action: 'create_post', errors: [reason] });
}
