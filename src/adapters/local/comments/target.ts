import { type RawBuilder, sql, type SqlBool } from 'kysely';
import type { Caller } from '../../../core/caller';
import type { CommentTarget } from '../../../core/services/comments/port';
import type { Db } from '../../../storage';
import { rowId } from '../../../storage/queries';
import type { Community } from '../community-context';
import { checkLength, MAX_KEY_LENGTH } from '../limits';
import { noSuch } from '../rows';
import { TARGET_COLUMNS } from './count';

const TARGETS = {
  content: { table: 'content_items', noun: 'content' },
  forum: { table: 'topics', noun: 'topic' },
  knowledgebase: { table: 'questions', noun: 'question' },
  event: { table: 'events', noun: 'event' },
} as const;

type OwnColumn = (typeof TARGET_COLUMNS)[CommentTarget['on']];

/** The columns by which a comment or a question names what it is about. */
export type TargetColumns = Partial<
  Record<OwnColumn, number> & Record<'foreign_realm' | 'foreign_id', string>
>;

/** Something that a caller names, which is either a row here or held by another backend. */
export class Target {
  readonly columns: TargetColumns;

  constructor(
    community: Community,
    caller: Caller,
    private readonly on: CommentTarget['on'],
    private readonly id: string,
  ) {
    const realm = community.foreignRealmOf(caller, on);
    this.columns =
      realm === undefined
        ? { [TARGET_COLUMNS[on]]: rowId(id) }
        : { foreign_realm: realm, foreign_id: id };
  }

  /** For a `where`: whether a row is about it. */
  get matches(): RawBuilder<SqlBool> {
    const tests = Object.entries(this.columns).map(
      ([column, value]) => sql`${sql.ref(column)} = ${value}`,
    );
    return sql`(${sql.join(tests, sql` and `)})`;
  }

  /** Another backend's id is taken on trust. */
  async mustExist(db: Db): Promise<void> {
    if (this.columns.foreign_id !== undefined) {
      checkLength('id', this.id, MAX_KEY_LENGTH);
      return;
    }

    const { table, noun } = TARGETS[this.on];
    await db
      .selectFrom(table)
      .select('id')
      .where('id', '=', rowId(this.id))
      .executeTakeFirstOrThrow(noSuch(noun, this.id));
  }
}
