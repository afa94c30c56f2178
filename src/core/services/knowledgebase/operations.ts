import { z } from 'zod';
import { withCopyForAttica } from '../../envelope/record';
import { type Operation, operation } from '../../operations/operation';
import { id, line, optional, paging, pagingOf, text } from '../../operations/parameters';
import { contentItem } from '../content/topics';
import { forums, forumTopics } from '../forum/topics';
import { byId, dateOrNameOrder, filled } from '../inputs';
import { created, one, pageOf } from '../replies';
import type { Question } from './port';
import { questionRecord } from './records';
import { question, questionListings } from './topics';

export const listQuestions = operation('knowledgebase', 'list', {
  route: 'GET knowledgebase/data',
  summary: 'List and search questions',
  spec: '1.6',
  access: 'anyone',
  input: z
    .object({
      content: optional(id),
      type: optional(id),
      search: optional(line),
      sortmode: dateOrNameOrder,
      ...paging,
    })
    .transform((given) => ({
      contentId: given.content,
      categoryId: given.type,
      search: given.search,
      sort: given.sortmode,
      ...pagingOf(given),
    })),
  dependsOn: () => [questionListings],
  present: pageOf('content', questionRecord, 'detail'),
});

export const getQuestion = operation('knowledgebase', 'get', {
  route: 'GET knowledgebase/data/:id',
  summary: 'Read a question and its answer',
  spec: '1.6',
  access: 'anyone',
  input: byId,
  failures: { notFound: 101 },
  dependsOn: ({ id }) => [question(id)],
  present: one<Question>('knowledgebase', {
    write: (entry, view) => withCopyForAttica('content', questionRecord.write(entry, view), view),
  }),
});

export const addQuestion = operation('knowledgebase', 'add', {
  route: 'POST knowledgebase/data',
  summary: 'Ask a question',
  spec: '1.6',
  access: 'user',
  input: z
    .object({
      subject: filled(line),
      message: filled(text),
      content: optional(id),
      category: optional(id),
    })
    .transform(({ subject, message, content, category }) => ({
      subject,
      text: message,
      contentId: content,
      categoryId: category,
    })),
  failures: { missing: 101, 'invalid.subject': 101, 'invalid.message': 101 },
  // An item counts its questions, and on some backends a question is a forum's topic too.
  invalidates: ({ contentId }) => [
    questionListings,
    ...(contentId === undefined ? [] : [contentItem(contentId)]),
    forums,
    forumTopics,
  ],
  present: created('knowledgebase'),
});

export const answerQuestion = operation('knowledgebase', 'answer', {
  route: 'POST knowledgebase/answer/:id',
  summary: 'Answer a question',
  spec: 'extension',
  access: 'user',
  input: z.object({ id, answer: filled(text) }),
  invalidates: ({ id }) => [question(id), questionListings],
});

export const knowledgeBaseOperations: Operation[] = [
  listQuestions,
  getQuestion,
  addQuestion,
  answerQuestion,
];
