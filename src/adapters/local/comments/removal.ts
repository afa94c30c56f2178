import { topic } from '../../../core/topics';
import type { Trx } from '../../../storage';
import { rowId } from '../../../storage/queries';
import type { Change } from '../community-context';
import { noSuch } from '../rows';

/** What is left of a deleted post that others have replied to. */
export const PLACEHOLDER = { person_id: null, subject: '[deleted]', text: '', search: '' };

const SHOW_COMMENTS = ['comments', 'content', 'forum', 'knowledgebase', 'event'] as const;

export async function withdrawComments(trx: Trx, personId: number): Promise<void> {
  await trx.updateTable('comments').set(PLACEHOLDER).where('person_id', '=', personId).execute();
  await dropUnansweredPlaceholders(trx);
}

export async function removeComment({ trx, touch }: Change, id: string): Promise<void> {
  await trx
    .updateTable('comments')
    .set(PLACEHOLDER)
    .where('id', '=', rowId(id))
    .returning('id')
    .executeTakeFirstOrThrow(noSuch('comment', id));
  await dropUnansweredPlaceholders(trx);
  touch(...SHOW_COMMENTS.map((service) => topic(service)));
}

/** Each round takes one level off the ends of the threads. */
async function dropUnansweredPlaceholders(trx: Trx): Promise<void> {
  const unanswered = trx
    .deleteFrom('comments')
    .where('person_id', 'is', null)
    .where((where) =>
      where.not(
        where.exists(
          where
            .selectFrom('comments as reply')
            .select('reply.id')
            .whereRef('reply.parent_id', '=', 'comments.id'),
        ),
      ),
    );
  let dropped: bigint;
  do dropped = (await unanswered.executeTakeFirstOrThrow()).numDeletedRows;
  while (dropped > 0);
}
