import type { ActivityService } from '../../../core/services/activity/port';
import { activityRecord } from '../../../core/services/activity/records';
import { mapPage } from '../../shared/paging';
import type { OcsServer } from '../api/server';
import type { StableLinks } from '../files/stable-links';

export function activityService(server: OcsServer, links: StableLinks): ActivityService {
  const api = server.endpoints('activity');
  return {
    list: async (span, caller) =>
      mapPage(await api('list').page(activityRecord, span, 'activity', caller), links.forAvatar),
    post: ({ message }, caller) => api('post').create('activity', caller, { message }),
  };
}
