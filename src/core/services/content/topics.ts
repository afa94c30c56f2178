import { type Topic, topic } from '../../topics';

/** Categories, licences, distributions, dependencies and types of homepage. */
export const contentChoices = topic('content', 'choices');

/** Every listing and search, and recommendations. */
export const contentListings = topic('content', 'listings');

export function contentItem(id: string): Topic {
  return topic('content', 'item', id);
}
