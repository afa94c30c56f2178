import { type Topic, topic } from '../../topics';

export function fansOf(contentId: string): Topic {
  return topic('fan', 'content', contentId);
}
