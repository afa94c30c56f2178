import { type RawBuilder, sql, type SqlBool } from 'kysely';
import type { ForumService } from '../../../core/services/forum/port';
import { contains, rowId, searchText, searchWords, sortKey } from '../../../storage/queries';
import { commentCount } from '../comments/count';
import type { Community } from '../community-context';
import { spendAllowance } from '../limits';
import { userIdOf } from '../people/directory';
import { newestOrByName, pageOf, timestamp } from '../rows';
import { forumTree, requireForum } from './forums';

export function forumService(community: Community): ForumService {
  const { db } = community;
  return {
    async list({ page, pageSize }) {
      const tree = await forumTree(db);
      return { items: tree.slice(page * pageSize, (page + 1) * pageSize), total: tree.length };
    },

    topics({ forumIds, search = '', description = '', sort, ...paging }) {
      let found = db
        .selectFrom('topics')
        .select(['id', 'forum_id', 'changed', 'subject', 'text'])
        .select([
          userIdOf<string | null>('topics.person_id').as('user'),
          commentCount('forum', 'topics.id').as('comments'),
        ]);
      if (forumIds.length > 0) found = found.where('forum_id', 'in', forumIds.map(rowId));
      for (const word of searchWords(search)) found = found.where(mentions('search', word));
      for (const word of searchWords(description)) {
        found = found.where(mentions('text_search', word));
      }

      return pageOf(found.orderBy(newestOrByName(sort)), paging, (row) => ({
        id: String(row.id),
        forumId: String(row.forum_id),
        user: row.user ?? undefined,
        changed: timestamp(row.changed),
        subject: row.subject,
        text: row.text,
        comments: row.comments,
      }));
    },

    async addTopic({ forumId, subject, text }, { user }) {
      const personId = await community.idOf(user);
      return community.write(async ({ trx }) => {
        const forum = await requireForum(trx, forumId);
        await spendAllowance(trx, personId, subject, text);
        const { id } = await trx
          .insertInto('topics')
          .values({
            forum_id: forum.id,
            person_id: personId,
            changed: Date.now(),
            sort_key: sortKey(subject),
            subject,
            text,
            search: searchText(subject, text),
            text_search: searchText(text),
          })
          .returning('id')
          .executeTakeFirstOrThrow();
        return { id: String(id) };
      });
    },
  };
}

/** Whether the topic has the word in that column or in one of its replies. */
function mentions(column: 'search' | 'text_search', word: string): RawBuilder<SqlBool> {
  return sql`(${contains(`topics.${column}`, word)} or exists (
    select 1 from comments
    where comments.topic_id = topics.id and ${contains('comments.search', word)}
  ))`;
}
