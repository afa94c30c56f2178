import { baseUrl, flag } from '../../config/values';
import { defineAdapter } from '../adapter';
import { warnOfPlainHttp } from '../shared/plain-http';
import { activityService } from './activity';
import { Site } from './api/site';
import { tryApi } from './diagnose';
import { friendService } from './friend';
import { messageService } from './message';
import { personService } from './person';

export const dreamwidthAdapter = defineAdapter({
  options: {
    url: baseUrl,
    /** Off by default, since an invitation opens the sender's locked entries before any answer. */
    invitations: flag.default(false),
  },

  create({ url, invitations }, context) {
    const site = new Site(url, context);
    return {
      auth: site.auth,
      services: {
        person: personService(site),
        friend: friendService(site, invitations),
        message: messageService(site),
        activity: activityService(site),
      },
      diagnose: async () => [await tryApi(site.transport), ...warnOfPlainHttp(url)],
      close: () => site.sessions.close(),
    };
  },
});
