import { type Topic, topic } from '../../topics';

export const questionListings = topic('knowledgebase', 'listings');

export function question(id: string): Topic {
  return topic('knowledgebase', 'question', id);
}
