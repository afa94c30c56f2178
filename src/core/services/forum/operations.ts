import { z } from 'zod';
import { type Operation, operation } from '../../operations/operation';
import {
  id,
  line,
  MAX_LIST_LENGTH,
  optional,
  paging,
  pagingOf,
  text,
} from '../../operations/parameters';
import { activityFeeds } from '../activity/topics';
import { byPage, dateOrNameOrder, filled } from '../inputs';
import { questionListings } from '../knowledgebase/topics';
import { created, pageOf } from '../replies';
import { forumRecord, topicRecord } from './records';
import { forums, forumTopics } from './topics';

const forumList = z
  .array(optional(id))
  .max(MAX_LIST_LENGTH, `must list at most ${MAX_LIST_LENGTH} ids`);

export const listForums = operation('forum', 'list', {
  route: 'GET forum/list',
  aliases: ['GET forums/data'],
  summary: 'List the forums',
  spec: '1.6',
  access: 'anyone',
  input: byPage,
  dependsOn: () => [forums],
  present: pageOf('forum', forumRecord),
});

export const listTopics = operation('forum', 'topics', {
  route: 'GET forum/topics/list',
  summary: 'List and search topics',
  spec: '1.6',
  access: 'anyone',
  input: z
    .object({
      forum: optional(id),
      'forum[]': forumList.default([]),
      search: optional(line),
      description: optional(line),
      sortmode: dateOrNameOrder,
      ...paging,
    })
    .transform((given) => ({
      forumIds: [...new Set([given.forum, ...given['forum[]']])]
        .filter((forumId) => forumId !== undefined)
        .sort(),
      search: given.search,
      description: given.description,
      sort: given.sortmode,
      ...pagingOf(given),
    })),
  dependsOn: () => [forumTopics],
  present: pageOf('topic', topicRecord, 'detail'),
});

export const addTopic = operation('forum', 'addTopic', {
  route: 'POST forum/topic/add',
  aliases: ['POST forum/topics/add'],
  summary: 'Start a topic',
  spec: '1.6',
  access: 'user',
  input: z
    .object({ forum: id, subject: filled(line), content: filled(text) })
    .transform(({ forum, subject, content }) => ({ forumId: forum, subject, text: content })),
  failures: { missing: 101, 'invalid.subject': 101, 'invalid.content': 101 },
  // On some backends a topic is a question too.
  invalidates: () => [forums, forumTopics, questionListings, activityFeeds],
  present: created('topic'),
});

export const forumOperations: Operation[] = [listForums, listTopics, addTopic];
