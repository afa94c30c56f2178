import { type Topic, topic } from '../../topics';

export const eventListings = topic('event', 'listings');

export function calendarEvent(id: string): Topic {
  return topic('event', 'event', id);
}
