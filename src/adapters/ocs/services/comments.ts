import type { CommentsService } from '../../../core/services/comments/port';
import { COMMENT_TYPES, commentRecord } from '../../../core/services/comments/records';
import { path } from '../api/request';
import type { OcsServer } from '../api/server';

export function commentsService(server: OcsServer): CommentsService {
  const api = server.endpoints('comments');
  return {
    list({ on, id, subId, ...paging }, caller) {
      const address = path`comments/data/${COMMENT_TYPES[on]}/${id}/${subId}`;
      return api('list').page(commentRecord, paging, address, caller);
    },
    add: ({ on, id, subId, parentId, subject, text }, caller) =>
      api('add').create('comments/add', caller, {
        type: COMMENT_TYPES[on],
        content: id,
        content2: subId,
        parent: parentId,
        subject,
        message: text,
      }),
    vote: ({ id, vote }, caller) => api('vote').change(path`comments/vote/${id}`, caller, { vote }),
  };
}
