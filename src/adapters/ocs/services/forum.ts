import type { ForumService } from '../../../core/services/forum/port';
import { forumRecord, topicRecord } from '../../../core/services/forum/records';
import type { OcsServer } from '../api/server';

export function forumService(server: OcsServer): ForumService {
  const api = server.endpoints('forum');
  return {
    list: (paging, caller) => api('list').page(forumRecord, paging, 'forum/list', caller),
    topics: (query, caller) =>
      api('topics').page(topicRecord, query, 'forum/topics/list', caller, {
        forum: query.forumIds.join('x') || undefined,
        search: query.search,
        description: query.description,
        sortmode: query.sort,
      }),
    addTopic: ({ forumId, subject, text }, caller) =>
      api('addTopic').create('forum/topic/add', caller, { forum: forumId, subject, content: text }),
  };
}
