import type { UserCaller } from '../../core/caller';
import type { Activity, ActivityService } from '../../core/services/activity/port';
import { topic } from '../../core/topics';
import type { AdapterContext } from '../adapter';
import { cutFromCursor } from '../shared/paging';
import { lastEventOf, type NextcloudApi, type Schemas } from './api';
import { linksOf } from './person';

/** Nextcloud merges related events within a page, so pages must always be cut alike. */
const EVENTS_IN_A_PAGE = 100;

interface EventPage {
  items: Activity[];
  next?: number;
}

export function activityService(api: NextcloudApi, context: AdapterContext): ActivityService {
  // Not `cloud/activity`, which starts again from the top once it is past the end.
  async function eventsBefore(since: number | undefined, caller: UserCaller): Promise<EventPage> {
    const { data: events = [], response } = await api
      .as(caller)
      .GET('/ocs/v2.php/apps/activity/api/v2/activity', {
        params: { query: { since, limit: EVENTS_IN_A_PAGE } },
      });
    const last = lastEventOf(response);
    return {
      items: events.map((event) => toActivity(event, api.url)),
      next: last === since ? undefined : last,
    };
  }

  return {
    list(span, caller) {
      const load = (since: number | undefined): Promise<EventPage> => {
        const key = ['activity', caller.user.realm, caller.user.id, since];
        const memo = { key, dependsOn: [topic('activity')], personal: true };
        return context.remember(memo, () => eventsBefore(since, caller));
      };
      return cutFromCursor({ load, keyOf: ({ id }) => id }, span);
    },

    async post({ message }, caller) {
      await api.as(caller).PUT('/ocs/v2.php/apps/user_status/api/v1/user_status/message/custom', {
        body: { message },
      });
      return { notice: 'This is now your status in Nextcloud. It is not listed as an activity.' };
    },
  };
}

function toActivity(event: Schemas['Event'], url: string): Activity {
  const { user, subject, message } = event;
  return {
    id: String(event.activity_id),
    ...(user !== '' && { personId: user, ...linksOf(user, url) }),
    time: event.datetime,
    ...(message === '' ? { message: subject } : { subject, message }),
    link: event.link || undefined,
    file: event.object_type === 'files' ? event.object_name.replace(/^\/+/, '/') : undefined,
  };
}
