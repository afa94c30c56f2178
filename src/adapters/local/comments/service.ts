import type { Selectable, SelectQueryBuilder } from 'kysely';
import { OcsError } from '../../../core/errors';
import type { Comment, CommentsService } from '../../../core/services/comments/port';
import type { Db, Tables } from '../../../storage';
import { rowId, searchText } from '../../../storage/queries';
import type { Community } from '../community-context';
import { checkLength, MAX_KEY_LENGTH, spendAllowance } from '../limits';
import { userIdOf } from '../people/directory';
import { noSuch, pageOf, timestamp } from '../rows';
import { Target } from './target';

/** What OCS servers give a comment that nobody has voted on. */
const NEUTRAL_SCORE = 50;
/** A deeper reply stands beside its parent, as XML readers limit nesting. */
const MAX_DEPTH = 20;
// A thread is always sent whole.
const MAX_REPLIES = 1000;
const MAX_THREAD_LENGTH = 1_000_000;

type Comments = SelectQueryBuilder<Tables, 'comments', object>;
type Place = Pick<Selectable<Tables['comments']>, 'parent_id' | 'root_id' | 'depth'>;

const TOP: Place = { parent_id: null, root_id: null, depth: 0 };

export function commentsService(community: Community): CommentsService {
  const { db } = community;
  return {
    async list({ on, id, subId, ...paging }, caller) {
      const target = new Target(community, caller, on, id);
      const roots = commentsOn(db, target, subId).where('parent_id', 'is', null);
      const page = await pageOf(roots.select('id').orderBy('id'), paging, (root) => root.id);
      return { items: await readThreads(db, page.items), total: page.total };
    },

    async add({ on, id, subId, parentId, subject, text }, caller) {
      checkLength('content2', subId, MAX_KEY_LENGTH);
      const target = new Target(community, caller, on, id);
      const personId = await community.idOf(caller.user);
      return community.write(async ({ trx }) => {
        await target.mustExist(trx);
        const place = parentId ? await placeBelow(commentsOn(trx, target, subId), parentId) : TOP;
        if (place.root_id !== null) await checkRoom(trx, place.root_id, subject + text);
        await spendAllowance(trx, personId, subject, text);

        const created = Date.now();
        const comment = await trx
          .insertInto('comments')
          .values({
            ...target.columns,
            ...place,
            sub_id: subId,
            person_id: personId,
            created,
            subject,
            text,
            search: searchText(subject, text),
          })
          .returning(['id', 'topic_id'])
          .executeTakeFirstOrThrow();
        if (comment.topic_id !== null) {
          const topic = trx.updateTable('topics').where('id', '=', comment.topic_id);
          await topic.set({ changed: created }).execute();
        }
        return { id: String(comment.id) };
      });
    },

    async vote({ id, vote }, { user }) {
      const personId = await community.idOf(user);
      await community.write(async ({ trx }) => {
        const comment = await trx
          .selectFrom('comments')
          .select('id')
          .where('id', '=', rowId(id))
          .executeTakeFirstOrThrow(noSuch('comment', id));
        await trx
          .insertInto('comment_votes')
          .values({ comment_id: comment.id, person_id: personId, vote })
          .onConflict((conflict) =>
            conflict.columns(['comment_id', 'person_id']).doUpdateSet({ vote }),
          )
          .execute();
      });
    },
  };
}

function commentsOn(db: Db, target: Target, subId: string): Comments {
  return db.selectFrom('comments').where(target.matches).where('sub_id', '=', subId);
}

async function placeBelow(comments: Comments, parentId: string): Promise<Place> {
  const { id, ...parent } = await comments
    .select(['id', 'parent_id', 'root_id', 'depth'])
    .where('id', '=', rowId(parentId))
    .executeTakeFirstOrThrow(noSuch('parent comment', parentId));
  if (parent.depth >= MAX_DEPTH) return parent;
  return { parent_id: id, root_id: parent.root_id ?? id, depth: parent.depth + 1 };
}

async function checkRoom(db: Db, rootId: number, reply: string): Promise<void> {
  const { replies, length } = await db
    .selectFrom('comments')
    .select(({ fn }) => [
      fn.countAll<number>().as('replies'),
      fn.sum<number | null>(fn('length', ['text'])).as('length'),
    ])
    .where('root_id', '=', rootId)
    .executeTakeFirstOrThrow();
  if (replies < MAX_REPLIES && (length ?? 0) + reply.length <= MAX_THREAD_LENGTH) return;

  throw new OcsError(
    'tooLarge',
    `A thread holds ${MAX_REPLIES} replies of ${MAX_THREAD_LENGTH} characters in all. ` +
      'Start a new one.',
  );
}

async function readThreads(db: Db, rootIds: number[]): Promise<Comment[]> {
  if (rootIds.length === 0) return [];

  const rows = await db
    .selectFrom('comments')
    .select(['id', 'parent_id', 'created', 'subject', 'text'])
    .select((eb) => {
      const votes = eb.selectFrom('comment_votes').whereRef('comment_id', '=', 'comments.id');
      return [
        userIdOf<string | null>('comments.person_id').as('user'),
        votes.select(({ fn }) => fn.countAll<number>().as('votes')).as('votes'),
        votes.select(({ fn }) => fn.sum<number>('vote').as('points')).as('points'),
      ];
    })
    .where((eb) => eb('id', 'in', rootIds).or('root_id', 'in', rootIds))
    .orderBy('id')
    .execute();

  const threads: Comment[] = [];
  // A reply is younger than its parent, which is therefore known by then.
  const childrenOf = new Map<number | null, Comment[]>([[null, threads]]);
  for (const { id, parent_id, created, subject, text, user, votes, points } of rows) {
    const children: Comment[] = [];
    childrenOf.set(id, children);
    childrenOf.get(parent_id)?.push({
      id: String(id),
      subject,
      text,
      user: user ?? undefined,
      date: timestamp(created),
      score: votes ? Math.round((points ?? 0) / votes) : NEUTRAL_SCORE,
      children,
    });
  }
  return threads;
}
