import { type RawBuilder, sql } from 'kysely';
import type { CommentTarget } from '../../../core/services/comments/port';

/** The column of `comments` that points at each kind of thing in this store. */
export const TARGET_COLUMNS = {
  content: 'content_id',
  forum: 'topic_id',
  knowledgebase: 'question_id',
  event: 'event_id',
} as const;

/** For a select list: how many comments the row has whose id is in `idColumn`. */
export function commentCount(on: CommentTarget['on'], idColumn: string): RawBuilder<number> {
  const target = sql.ref(`comments.${TARGET_COLUMNS[on]}`);
  return sql<number>`(select count(*) from comments where ${target} = ${sql.ref(idColumn)})`;
}
