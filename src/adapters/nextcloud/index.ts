import { USER_WEBDAV_PATHS } from '../../core/relay';
import { defineAdapter } from '../adapter';
import { activityService } from './activity';
import { NextcloudApi } from './api';
import { appMethods } from './apps';
import { cloudService } from './cloud';
import { diagnose } from './diagnose';
import { federationService } from './federation';
import { groupMethods } from './groups';
import { linkAuthenticator, userAuthenticator } from './logins';
import { membershipMethods } from './memberships';
import { options } from './options';
import { personService } from './person';
import { sharingService } from './sharing';
import { userMethods } from './users';

export const nextcloudAdapter = defineAdapter({
  options,
  create({ url, relay }, context) {
    const api = new NextcloudApi(url, context.http);
    return {
      auth: userAuthenticator(api),
      services: {
        cloud: cloudService(api, context),
        person: personService(api, context),
        activity: activityService(api, context),
        sharing: sharingService(api),
        federation: federationService(api),
        provisioning: {
          ...userMethods(api, context),
          ...membershipMethods(api),
          ...groupMethods(api, context),
          ...appMethods(api),
        },
      },
      relay: {
        target: url,
        paths: [...(relay.webdav ? USER_WEBDAV_PATHS : []), ...relay.paths],
        links: linkAuthenticator(api),
        network: context.http.network,
      },
      diagnose: () => diagnose(api, context.trustsProxy),
    };
  },
});
