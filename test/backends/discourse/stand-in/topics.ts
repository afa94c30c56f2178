import { type CalendarEvent, canSee, postsFor } from './forum';
import { type Call, invalidAccess, loggedIn, notFound, type Routes } from './request';
import { basicUser, postOf, topicBasics } from './shapes';

const CHUNK_SIZE = 20;
const MEGA_TOPIC_POSTS = 10_000;

export const topicRoutes: Routes = {
  'GET /t/{id}.json'(call) {
    const { forum, params, query, user } = call;
    const topic = forum.findTopic(params.id, user) ?? notFound();
    const posts = postsFor(user, topic);
    return {
      ...topicBasics(call, topic),
      chunk_size: CHUNK_SIZE,
      post_stream: {
        posts: posts
          .slice(0, CHUNK_SIZE)
          .map((post) => postOf(call, post, query.has('include_raw'))),
        ...(posts.length < MEGA_TOPIC_POSTS
          ? { stream: posts.map(({ id }) => id) }
          : { isMegaTopic: true }),
      },
      details: {
        created_by: basicUser(topic.posts[0].user),
        allowed_users: topic.members?.map(basicUser),
      },
    };
  },

  'GET /t/{id}/posts.json'(call) {
    const { forum, params, query, user } = call;
    const topic = forum.findTopic(params.id, user) ?? notFound();
    const ids = new Set(query.getAll('post_ids[]').map(Number));
    const posts = postsFor(user, topic).filter(({ id }) => ids.has(id));
    return {
      id: topic.id,
      post_stream: { posts: posts.map((post) => postOf(call, post, query.has('include_raw'))) },
    };
  },

  'GET /posts/{id}.json': (call) =>
    postOf(call, call.forum.findPost(call.params.id, call.user) ?? notFound(), true),

  'POST /topics/timings.json'(call) {
    const user = loggedIn(call);
    const topic = call.forum.findTopic(call.body.topic_id, user);
    const numbers = Object.keys(call.body.timings as object).map(Number);
    topic?.lastRead.set(user, Math.max(topic.lastRead.get(user) ?? 0, ...numbers));
  },

  'GET /discourse-post-event/events.json'(call) {
    const { query, user, now } = call;
    const events = eventsOf(call)
      .filter(({ post }) => canSee(user, post.topic))
      .filter(
        ({ starts, ends = starts }) =>
          query.get('include_expired') === 'true' || Date.parse(ends) > now,
      )
      .sort((one, other) => Date.parse(one.starts) - Date.parse(other.starts));
    return { events: events.map((event) => eventOf(event, query.get('include_details'))) };
  },

  'GET /discourse-post-event/events/{id}.json'(call) {
    const id = Number(call.params.id);
    const event = eventsOf(call).find(({ post }) => post.id === id) ?? notFound();
    if (!canSee(call.user, event.post.topic)) invalidAccess();
    return { event: eventOf(event, 'true') };
  },
};

function eventsOf({ forum, settings }: Call) {
  return settings.eventsPlugin ? forum.events : notFound();
}

/** An event has the id of its post. */
function eventOf({ post, ...event }: CalendarEvent, withDetails: string | null) {
  const { id, title } = post.topic;
  return {
    id: post.id,
    name: event.name,
    starts_at: event.starts,
    ends_at: event.ends ?? null,
    timezone: event.timezone ?? null,
    post: { id: post.id, post_number: post.number, topic: { id, title } },
    ...(withDetails === 'true' && {
      creator: basicUser(post.user),
      description: post.raw,
      location: event.location ?? null,
      stats: { going: 0, interested: 0, not_going: 0 },
    }),
  };
}
