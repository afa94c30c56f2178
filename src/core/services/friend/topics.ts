import { type Topic, topic } from '../../topics';

/** A person's friends and invitations, and so also which profiles that person may see. */
export function friendsOf(personId: string): Topic {
  return topic('friend', 'person', personId);
}
