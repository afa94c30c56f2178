import type { Selectable } from 'kysely';
import { OcsError } from '../../../core/errors';
import type { Forum } from '../../../core/services/forum/port';
import { forums } from '../../../core/services/forum/topics';
import { topic } from '../../../core/topics';
import type { Db, Tables } from '../../../storage';
import { rowId } from '../../../storage/queries';
import type { Change } from '../community-context';
import { checkLength, MAX_KEY_LENGTH } from '../limits';
import { countOf, filled, noSuch, timestamp } from '../rows';

const MAX_FORUMS = 1000;
const MAX_LEVELS = 10;
const MAX_TEXT_LENGTH = 4096;

export interface ForumDetails {
  name: string;
  description?: string;
  icon?: string;
}

export function requireForum(db: Db, id: string): Promise<Selectable<Tables['forums']>> {
  return db
    .selectFrom('forums')
    .selectAll()
    .where('id', '=', rowId(id))
    .executeTakeFirstOrThrow(noSuch('forum', id));
}

/** The forums at the top with those below them, each level in the order of their making. */
export async function forumTree(db: Db): Promise<Forum[]> {
  const rows = await db
    .selectFrom('forums')
    .selectAll()
    .select((eb) =>
      eb
        .selectFrom('topics')
        .select(({ fn }) => fn.countAll<number>().as('topics'))
        .whereRef('forum_id', '=', 'forums.id')
        .as('topics'),
    )
    .orderBy('id')
    .execute();

  const tree: Forum[] = [];
  const childrenOf = new Map<number | null, Forum[]>([[null, tree]]);
  for (const row of rows) {
    const children: Forum[] = [];
    childrenOf.set(row.id, children);
    childrenOf.get(row.parent_id)?.push({
      id: String(row.id),
      name: row.name,
      description: filled(row.description),
      icon: filled(row.icon),
      date: timestamp(row.created),
      topics: row.topics ?? 0,
      children,
    });
  }
  return tree;
}

/** Gives the forum's id. */
export async function addForum(
  { trx, touch }: Change,
  { name, description = '', icon = '', parentId }: ForumDetails & { parentId?: string },
): Promise<string> {
  checkDetails({ name, description, icon });
  if ((await countOf(trx.selectFrom('forums'))) >= MAX_FORUMS) {
    throw new OcsError('tooLarge', `There may be ${MAX_FORUMS} forums.`);
  }
  if (parentId !== undefined && (await levelOf(trx, parentId)) >= MAX_LEVELS) {
    throw new OcsError('tooLarge', `Forums may be ${MAX_LEVELS} levels deep.`);
  }

  const parent_id = parentId === undefined ? null : rowId(parentId);
  const { id } = await trx
    .insertInto('forums')
    .values({ name, description, icon, parent_id, created: Date.now() })
    .returning('id')
    .executeTakeFirstOrThrow();
  touch(forums);
  return String(id);
}

/** What is unset stays as it is. */
export async function editForum(
  { trx, touch }: Change,
  id: string,
  edit: Partial<ForumDetails>,
): Promise<void> {
  const forum = await requireForum(trx, id);
  const { name = forum.name, description = forum.description, icon = forum.icon } = edit;
  checkDetails({ name, description, icon });
  await trx
    .updateTable('forums')
    .set({ name, description, icon })
    .where('id', '=', forum.id)
    .execute();
  touch(forums);
}

/** Without `force`, it must be empty. */
export async function removeForum(
  { trx, touch }: Change,
  id: string,
  force: boolean,
): Promise<void> {
  const forum = await requireForum(trx, id);
  const topics = await countOf(trx.selectFrom('topics').where('forum_id', '=', forum.id));
  const children = await countOf(trx.selectFrom('forums').where('parent_id', '=', forum.id));
  if (!force && topics + children > 0) {
    const message = `"${forum.name}" holds topics or forums. To delete them too, add --force.`;
    throw new OcsError('conflict', message);
  }

  await trx.deleteFrom('forums').where('id', '=', forum.id).execute();
  touch(topic('forum'), topic('comments'));
}

function checkDetails({ name, description, icon }: Required<ForumDetails>): void {
  if (name.trim() === '') throw new OcsError('invalid', 'A forum needs a name.');
  checkLength('name', name, MAX_KEY_LENGTH);
  checkLength('description', description, MAX_TEXT_LENGTH);
  checkLength('icon', icon, MAX_TEXT_LENGTH);
  if (icon !== '' && !/^https?:\/\/\S+$/i.test(icon)) {
    throw new OcsError('invalid', 'The icon must be an http or https address.');
  }
}

async function levelOf(db: Db, id: string): Promise<number> {
  const { parent_id } = await requireForum(db, id);
  return parent_id === null ? 1 : 1 + (await levelOf(db, String(parent_id)));
}
