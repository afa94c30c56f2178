import { activityConformance } from './activity';
import { commentsConformance } from './comments';
import { contentConformance } from './content';
import { eventConformance } from './event';
import { fanConformance } from './fan';
import type { Subject } from './fixture';
import { forumConformance } from './forum';
import { friendConformance } from './friend';
import { knowledgeBaseConformance } from './knowledgebase';
import { messageConformance } from './message';
import { personConformance } from './person';
import { privateDataConformance } from './privatedata';

export type { Feature, Fixture, Subject } from './fixture';

/**
 * Holds a provider to the suite of every community service, over HTTP. Each suite can also be
 * called alone.
 *
 *     conformance({
 *       offers: { person: ['self'], message: 'all' },
 *       lacks: ['anonymous reads'],
 *       fixture: () => ({ url: gateway.url, ann, bob }),
 *     });
 */
export function conformance(subject: Subject) {
  personConformance(subject);
  friendConformance(subject);
  messageConformance(subject);
  activityConformance(subject);
  contentConformance(subject);
  fanConformance(subject);
  knowledgeBaseConformance(subject);
  eventConformance(subject);
  commentsConformance(subject);
  privateDataConformance(subject);
  forumConformance(subject);
}
