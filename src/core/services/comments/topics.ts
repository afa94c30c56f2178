import { type Topic, topic } from '../../topics';
import type { CommentTarget } from './port';

/** A vote names only the comment, so every thread depends on this. */
export const commentScores = topic('comments', 'scores');

export function commentsOn({ on, id }: Pick<CommentTarget, 'on' | 'id'>): Topic {
  return topic('comments', on, id);
}
