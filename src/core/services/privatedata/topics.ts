import { type Topic, topic } from '../../topics';

export function privateDataOf(personId: string): Topic {
  return topic('privatedata', 'person', personId);
}
