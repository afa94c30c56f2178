import { configOperations } from '../discovery/config';
import { activityOperations } from '../services/activity/operations';
import { buildServiceOperations } from '../services/buildservice/operations';
import { cloudOperations } from '../services/cloud/operations';
import { commentsOperations } from '../services/comments/operations';
import { contentOperations } from '../services/content/operations';
import { eventOperations } from '../services/event/operations';
import { fanOperations } from '../services/fan/operations';
import { federationOperations } from '../services/federation/operations';
import { forumOperations } from '../services/forum/operations';
import { friendOperations } from '../services/friend/operations';
import { knowledgeBaseOperations } from '../services/knowledgebase/operations';
import { messageOperations } from '../services/message/operations';
import { personOperations } from '../services/person/operations';
import { privateDataOperations } from '../services/privatedata/operations';
import { provisioningOperations } from '../services/provisioning/operations';
import { sharingOperations } from '../services/sharing/operations';
import type { Operation } from './operation';

/** Every operation. Routes, discovery, the OpenAPI document and the support table come from it. */
export const OPERATIONS: readonly Operation[] = [
  ...configOperations,
  ...personOperations,
  ...friendOperations,
  ...messageOperations,
  ...activityOperations,
  ...contentOperations,
  ...fanOperations,
  ...knowledgeBaseOperations,
  ...eventOperations,
  ...commentsOperations,
  ...privateDataOperations,
  ...forumOperations,
  ...buildServiceOperations,
  ...sharingOperations,
  ...federationOperations,
  ...provisioningOperations,
  ...cloudOperations,
];
