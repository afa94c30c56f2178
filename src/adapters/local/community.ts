import type { Backend } from '../../core/backend';
import type { Storage } from '../../storage';
import type { AdapterContext } from '../adapter';
import { authenticator } from './accounts/logins';
import { Mailer } from './accounts/mailer';
import { registrationMethods } from './accounts/registration';
import { activityService } from './activity/service';
import { commentsService } from './comments/service';
import { Community } from './community-context';
import { diagnoseCommunity, logOrphans } from './community-diagnosis';
import { eventService } from './events';
import { forumService } from './forum/service';
import { friendService } from './friends';
import { knowledgeBaseService } from './knowledgebase';
import { messageService } from './messages';
import type { LocalOptions } from './options';
import { forgetUser } from './people/deletion';
import { personService } from './people/service';
import { privateDataService } from './private-data';
import { groupMethods } from './provisioning/groups';
import { membershipMethods } from './provisioning/memberships';
import { cloudService, userMethods } from './provisioning/users';

export type CommunityBackend = Required<
  Pick<Backend, 'auth' | 'services' | 'sameForEveryone' | 'forgetUser' | 'diagnose'>
>;

/** All of the embedded backend but content and fans. */
export function communityBackend(
  storage: Storage,
  options: LocalOptions,
  context: AdapterContext,
): CommunityBackend {
  const community = new Community(storage, context);
  const mailer = options.mail && new Mailer(options.mail);
  const registration = registrationMethods(community, options.registration, mailer);
  void logOrphans(community);

  return {
    auth: authenticator(community),
    services: {
      person: { ...personService(community, options.currency), ...registration },
      friend: friendService(community),
      message: messageService(community),
      activity: activityService(community),
      knowledgebase: knowledgeBaseService(community),
      event: eventService(community),
      comments: commentsService(community),
      privatedata: privateDataService(community),
      forum: forumService(community),
      provisioning: {
        ...userMethods(community),
        ...membershipMethods(community),
        ...groupMethods(community),
      },
      cloud: cloudService(community),
    },
    sameForEveryone: ['knowledgebase', 'event', 'comments', 'forum'],
    forgetUser: (user) => forgetUser(community, user),
    diagnose: () => diagnoseCommunity(community, mailer),
  };
}
