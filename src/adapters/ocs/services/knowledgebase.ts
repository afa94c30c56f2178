import type { KnowledgeBaseService } from '../../../core/services/knowledgebase/port';
import { questionRecord } from '../../../core/services/knowledgebase/records';
import { path } from '../api/request';
import type { OcsServer } from '../api/server';

export function knowledgeBaseService(server: OcsServer): KnowledgeBaseService {
  const api = server.endpoints('knowledgebase');
  return {
    list: (query, caller) =>
      api('list').page(questionRecord, query, 'knowledgebase/data', caller, {
        content: query.contentId,
        type: query.categoryId,
        search: query.search,
        sortmode: query.sort,
      }),
    get: async ({ id }, caller) =>
      (await api('get').get(path`knowledgebase/data/${id}`, caller)).one(questionRecord),
    add: ({ subject, text, contentId, categoryId }, caller) =>
      api('add').create('knowledgebase/data', caller, {
        subject,
        message: text,
        content: contentId,
        category: categoryId,
      }),
    answer: ({ id, answer }, caller) =>
      api('answer').change(path`knowledgebase/answer/${id}`, caller, { answer }),
  };
}
