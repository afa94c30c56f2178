import type { Activity, ActivityService } from '../../core/services/activity/port';
import { activityFeeds } from '../../core/services/activity/topics';
import { splitName } from '../shared/names';
import { cutFromCursor } from '../shared/paging';
import { dataOf, type Schemas } from './api';
import type { Site } from './site';

/** 1,000 posts, and one minute's allowance of a user API key. */
const MAX_CALLS = 21;

/** Discourse has no feed of friends, so this is the site's newest posts that the caller may see. */
export function activityService(site: Site): Pick<ActivityService, 'list'> {
  return {
    async list(span, caller) {
      const visitor = await site.visitor(caller);
      const load = async (before?: number): Promise<{ items: Activity[]; next?: number }> => {
        const call = visitor.client().GET('/posts.json', { params: { query: { before } } });
        const posts = (await dataOf(call, 'latest_posts')).latest_posts;
        // Some versions send the post `before` again, and some send short pages before the end.
        const oldest = posts.at(-1)?.id;
        const items = posts.map((post) => activityOf(site, post));
        return { items, next: oldest === before ? undefined : oldest };
      };
      return cutFromCursor<Activity, number>(
        {
          maxCalls: MAX_CALLS,
          keyOf: ({ id }) => id,
          load: (before) =>
            visitor.remember(['activity', before], [activityFeeds], () => load(before)),
        },
        span,
      );
    },
  };
}

function activityOf(site: Site, post: Schemas['LatestPost']): Activity {
  return {
    id: String(post.id),
    personId: post.username ?? undefined,
    ...splitName(post.name),
    profilePage: post.username ? site.profilePage(post.username) : undefined,
    avatar: site.picture(post.avatar_template),
    time: post.created_at,
    subject: post.topic_title,
    message: post.raw ?? '',
    link: site.topicPage(post.topic_id, post.post_number),
  };
}
