import { type Topic, topic } from '../../topics';

export function mailboxOf(personId: string): Topic {
  return topic('message', 'mailbox', personId);
}
