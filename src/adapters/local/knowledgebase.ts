import type { Selectable, SelectQueryBuilder } from 'kysely';
import type { User } from '../../core/caller';
import { OcsError } from '../../core/errors';
import type { KnowledgeBaseService, Question } from '../../core/services/knowledgebase/port';
import { topic } from '../../core/topics';
import type { Db, Tables, Trx } from '../../storage';
import { containsWords, rowId, searchText, sortKey } from '../../storage/queries';
import { isAdministrator } from './accounts/rights';
import { commentCount } from './comments/count';
import { Target } from './comments/target';
import type { Change, Community } from './community-context';
import { checkLength, MAX_KEY_LENGTH, spendAllowance } from './limits';
import { userIdOf } from './people/directory';
import { filled, newestOrByName, noSuch, pageOf, timestamp } from './rows';

type StoredQuestion = Selectable<Tables['questions']>;

interface QuestionRow extends StoredQuestion {
  user: string;
  answerer: string | null;
  category: string | null;
  comments: number;
}

export function knowledgeBaseService(community: Community): KnowledgeBaseService {
  const { db } = community;
  return {
    list({ contentId, categoryId, search, sort, ...paging }, caller) {
      let found = allQuestions(db);
      if (contentId) {
        found = found.where(new Target(community, caller, 'content', contentId).matches);
      }
      if (categoryId) found = found.where('category_id', '=', categoryId);
      if (search) found = found.where(containsWords('search', search));
      const contentRealm = community.foreignRealmOf(caller, 'content');
      return pageOf(found.orderBy(newestOrByName(sort)), paging, (row) =>
        toQuestion(row, contentRealm),
      );
    },

    get: async ({ id }, caller) =>
      toQuestion(await requireQuestion(db, id), community.foreignRealmOf(caller, 'content')),

    async add({ subject, text, contentId, categoryId }, caller) {
      checkLength('category', categoryId, MAX_KEY_LENGTH);
      const item = contentId ? new Target(community, caller, 'content', contentId) : undefined;
      const personId = await community.idOf(caller.user);
      return community.write(async ({ trx }) => {
        await item?.mustExist(trx);
        await spendAllowance(trx, personId, subject, text);
        const { content_id = null, foreign_realm, foreign_id } = item?.columns ?? {};
        const { id } = await trx
          .insertInto('questions')
          .values({
            person_id: personId,
            content_id,
            foreign_realm,
            foreign_id,
            category_id: categoryId ?? (await findItem(trx, content_id))?.category_id,
            changed: Date.now(),
            sort_key: sortKey(subject),
            subject,
            text,
            search: searchText(subject, text),
          })
          .returning('id')
          .executeTakeFirstOrThrow();
        return { id: String(id) };
      });
    },

    async answer({ id, answer }, { user }) {
      const personId = await community.idOf(user);
      await community.write(async ({ trx }) => {
        const question = await requireQuestion(trx, id);
        await checkMayAnswer(trx, question, user, personId);
        await spendAllowance(trx, personId, answer);
        await saveAnswer(trx, question, { answer, answerer_id: personId });
      });
    },
  };
}

export async function withdrawAnswers(trx: Trx, personId: number): Promise<void> {
  const answered = await trx
    .selectFrom('questions')
    .select(['id', 'subject', 'text'])
    .where('answerer_id', '=', personId)
    .execute();
  for (const question of answered) {
    await saveAnswer(trx, question, { answer: null, answerer_id: null });
  }
}

/** Its answer and comments go with it. */
export async function removeQuestion({ trx, touch }: Change, id: string): Promise<void> {
  const question = await requireQuestion(trx, id);
  await trx.deleteFrom('questions').where('id', '=', question.id).execute();
  touch(topic('knowledgebase'), topic('comments'), topic('content'));
}

function allQuestions(db: Db): SelectQueryBuilder<Tables, 'questions', QuestionRow> {
  return db
    .selectFrom('questions')
    .selectAll()
    .select((eb) => [
      userIdOf('questions.person_id').as('user'),
      userIdOf<string | null>('questions.answerer_id').as('answerer'),
      commentCount('knowledgebase', 'questions.id').as('comments'),
      eb
        .selectFrom('content_categories')
        .select('name')
        .whereRef('content_categories.id', '=', 'questions.category_id')
        .as('category'),
    ]);
}

function requireQuestion(db: Db, id: string): Promise<QuestionRow> {
  return allQuestions(db)
    .where('id', '=', rowId(id))
    .executeTakeFirstOrThrow(noSuch('question', id));
}

async function findItem(
  db: Db,
  id: number | null,
): Promise<Pick<Tables['content_items'], 'category_id' | 'owner_id'> | undefined> {
  if (id === null) return undefined;
  return db
    .selectFrom('content_items')
    .select(['category_id', 'owner_id'])
    .where('id', '=', id)
    .executeTakeFirst();
}

/** Anyone may give the first answer. */
async function checkMayAnswer(
  db: Db,
  { answerer_id, content_id }: StoredQuestion,
  user: User,
  personId: number,
): Promise<void> {
  if (answerer_id === null || answerer_id === personId) return;
  if ((await findItem(db, content_id))?.owner_id === personId) return;
  if (await isAdministrator(db, user)) return;
  throw new OcsError(
    'forbidden',
    "Only its author, the item's owner or an administrator may replace an answer.",
  );
}

async function saveAnswer(
  trx: Trx,
  { id, subject, text }: Pick<StoredQuestion, 'id' | 'subject' | 'text'>,
  columns: Pick<StoredQuestion, 'answer' | 'answerer_id'>,
): Promise<void> {
  await trx
    .updateTable('questions')
    .set({ ...columns, changed: Date.now(), search: searchText(subject, text, columns.answer) })
    .where('id', '=', id)
    .execute();
}

/** An item's id means something only to a caller whose content comes from the same backend. */
function toQuestion(row: QuestionRow, contentRealm: string | undefined): Question {
  const foreignId = row.foreign_realm === contentRealm ? row.foreign_id : null;
  const isOwnContent = contentRealm === undefined;
  return {
    id: String(row.id),
    answered: row.answer !== null,
    contentId: filled(isOwnContent ? row.content_id?.toString() : foreignId),
    categoryName: isOwnContent ? filled(row.category) : undefined,
    user: row.user,
    changed: timestamp(row.changed),
    subject: row.subject,
    text: row.text,
    answer: filled(row.answer),
    answerUser: filled(row.answerer),
    comments: row.comments,
  };
}
