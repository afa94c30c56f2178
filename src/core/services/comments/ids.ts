import type { View } from '../../operations/operation';
import { offers } from '../../provider';
import type { CommentHolder, CommentId } from './port';

// A vote names nothing but a comment's id, and two backends may both have a comment 7. So an id
// without a prefix belongs to the first backend that takes votes, and others read `forum-7`.

export const COMMENT_HOLDERS: readonly CommentHolder[] = [
  'comments',
  'forum',
  'knowledgebase',
  'event',
];

const PREFIXED = new RegExp(`^(${COMMENT_HOLDERS.join('|')})-(.+)$`, 's');

/** The id that clients get for a comment of the backend that answered. */
export function publicCommentId(id: string, { provider, servedBy }: View): string {
  const firstToTakeVotes = COMMENT_HOLDERS.map((holder) => provider.services[holder]).find(
    (backend) => offers(backend, { service: 'comments', method: 'vote' }),
  );
  const isAmbiguous = firstToTakeVotes && firstToTakeVotes !== provider.services[servedBy];
  // Another gateway's ids may have a prefix already, which must reach it again.
  return isAmbiguous || PREFIXED.test(id) ? `${servedBy}-${id}` : id;
}

export function parseCommentId(publicId: string): CommentId {
  const [, prefix, id = publicId] = PREFIXED.exec(publicId) ?? [];
  return { id, heldBy: COMMENT_HOLDERS.find((holder) => holder === prefix) };
}
