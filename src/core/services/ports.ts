import type { ActivityService } from './activity/port';
import type { BuildService } from './buildservice/port';
import type { CloudService } from './cloud/port';
import type { CommentsService } from './comments/port';
import type { ContentService } from './content/port';
import type { EventService } from './event/port';
import type { FanService } from './fan/port';
import type { FederationService } from './federation/port';
import type { ForumService } from './forum/port';
import type { FriendService } from './friend/port';
import type { KnowledgeBaseService } from './knowledgebase/port';
import type { MessageService } from './message/port';
import type { PersonService } from './person/port';
import type { PrivateDataService } from './privatedata/port';
import type { ProvisioningService } from './provisioning/port';
import type { SharingService } from './sharing/port';

export interface Ports {
  person: PersonService;
  friend: FriendService;
  message: MessageService;
  activity: ActivityService;
  content: ContentService;
  fan: FanService;
  knowledgebase: KnowledgeBaseService;
  event: EventService;
  comments: CommentsService;
  privatedata: PrivateDataService;
  forum: ForumService;
  buildservice: BuildService;
  sharing: SharingService;
  federation: FederationService;
  provisioning: ProvisioningService;
  /** `cloud/user`, `cloud/capabilities` and `status.php`, always from the `auth` backend. */
  cloud: CloudService;
}

export type ServiceName = keyof Ports;

/** The services that a provider's configuration assigns to backends. */
export const ASSIGNABLE_SERVICES = [
  'person',
  'friend',
  'message',
  'activity',
  'content',
  'fan',
  'knowledgebase',
  'event',
  'comments',
  'privatedata',
  'forum',
  'buildservice',
  'sharing',
  'federation',
  'provisioning',
] as const satisfies readonly ServiceName[];
