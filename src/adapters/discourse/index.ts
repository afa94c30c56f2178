import { defineAdapter } from '../adapter';
import { activityService } from './activity';
import { commentsService } from './comments';
import { diagnose } from './diagnose';
import { eventService } from './event';
import { forumService } from './forum';
import { knowledgeBaseService } from './knowledgebase';
import { messageService } from './message';
import { options } from './options';
import { personService } from './person';
import { Site } from './site';

export const discourseAdapter = defineAdapter({
  options,
  create(settings, context) {
    const site = new Site(settings, context);
    const knowledgebase = knowledgeBaseService(site, settings.knowledgebase);
    return {
      services: {
        forum: forumService(site),
        comments: commentsService(site),
        message: messageService(site),
        person: personService(site),
        activity: activityService(site),
        event: eventService(site),
        ...(knowledgebase && { knowledgebase }),
      },
      auth: {
        // Not `key`: Plasma sends its KDE Store token that way, and that must go nowhere.
        accepts: ['password'],
        async check(credentials) {
          const account = (await site.logins.check(credentials))?.account;
          return account && { id: account.username, displayName: account.name ?? undefined };
        },
      },
      diagnose: () => diagnose(site, settings),
      close: () => site.logins.close(),
    };
  },
});
