import { defineAdapter } from '../adapter';
import { connect } from './connect';
import { diagnose } from './diagnose';
import { serveFiles } from './files';
import { authenticator } from './login';
import { options } from './options';
import { activityService } from './services/activity';
import { commentsService } from './services/comments';
import { eventService } from './services/event';
import { fanService } from './services/fan';
import { forumService } from './services/forum';
import { friendService } from './services/friend';
import { knowledgeBaseService } from './services/knowledgebase';
import { messageService } from './services/message';
import { personService } from './services/person';
import { privateDataService } from './services/privatedata';

/** Any OCS 1.x server, such as the KDE Store or another gateway. */
export const ocsAdapter = defineAdapter({
  options,
  create(settings, context) {
    const connection = connect({ ...settings, trustsProxy: context.trustsProxy }, context.http);
    const { server, linkClient } = connection;
    const { links, content, openFile } = serveFiles(connection, settings, context);
    return {
      services: {
        content,
        comments: commentsService(server),
        fan: fanService(server),
        person: personService(server, links),
        friend: friendService(server, links),
        message: messageService(server),
        activity: activityService(server, links),
        knowledgebase: knowledgeBaseService(server),
        event: eventService(server),
        forum: forumService(server),
        privatedata: privateDataService(server),
      },
      sameForEveryone: ['content', 'fan'],
      auth: authenticator(server, settings),
      openFile,
      pictureAt: links.pictureAt,
      diagnose: () => diagnose(settings.url, context.http, server),
      close: () => linkClient.close(),
    };
  },
});
