import { type Topic, topic } from '../../topics';

/** One topic for all, since a backend may know a person under several names. */
export const profiles = topic('person', 'profiles');

export const personSearches = topic('person', 'searches');

export function attributesOf(personId: string): Topic {
  return topic('person', 'attributes', personId);
}
