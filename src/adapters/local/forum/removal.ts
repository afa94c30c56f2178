import { topic } from '../../../core/topics';
import type { Trx } from '../../../storage';
import { rowId } from '../../../storage/queries';
import { commentCount } from '../comments/count';
import { PLACEHOLDER } from '../comments/removal';
import type { Change } from '../community-context';
import { noSuch } from '../rows';

/** Keeps the person's topics that have replies from going with the person. */
export async function withdrawTopics(trx: Trx, personId: number): Promise<void> {
  await trx
    .updateTable('topics')
    .set({ ...PLACEHOLDER, sort_key: PLACEHOLDER.subject, text_search: '' })
    .where('person_id', '=', personId)
    .where(commentCount('forum', 'topics.id'), '>', 0)
    .execute();
}

/** Its replies go with it. */
export async function removeTopic({ trx, touch }: Change, id: string): Promise<void> {
  await trx
    .deleteFrom('topics')
    .where('id', '=', rowId(id))
    .returning('id')
    .executeTakeFirstOrThrow(noSuch('topic', id));
  touch(topic('forum'), topic('comments'));
}
