import { z } from 'zod';
import { list } from '../../envelope/value';
import { type Operation, operation, type View } from '../../operations/operation';
import { id, line, oneOf, optional, paging, pagingOf, text } from '../../operations/parameters';
import type { Topic } from '../../topics';
import { activityFeeds } from '../activity/topics';
import { contentItem, contentListings } from '../content/topics';
import { calendarEvent, eventListings } from '../event/topics';
import { forumTopics } from '../forum/topics';
import { filled, vote } from '../inputs';
import { question, questionListings } from '../knowledgebase/topics';
import { created } from '../replies';
import { COMMENT_HOLDERS, parseCommentId, publicCommentId } from './ids';
import type { Comment, CommentHolder, CommentTarget } from './port';
import { commentRecord } from './records';
import { commentScores, commentsOn } from './topics';

const TARGETS = { 1: 'content', 4: 'forum', 7: 'knowledgebase', 8: 'event' } as const;

/** Where the number of comments on each kind of thing shows. */
const COUNTS: Record<CommentTarget['on'], (id: string) => Topic[]> = {
  content: (id) => [contentItem(id), contentListings],
  forum: () => [forumTopics],
  knowledgebase: (id) => [question(id), questionListings],
  event: (id) => [calendarEvent(id), eventListings],
};

const type = oneOf('1', '4', '7', '8').transform((number) => TARGETS[number]);
const commentId = id.transform(parseCommentId).refine((parsed) => id.safeParse(parsed.id).success, {
  error: 'must be the id of a comment',
});

// No falling back on `comments`: its backend would take the id for one of its own topics or events.
const holderOfTarget = {
  candidates: COMMENT_HOLDERS,
  choose: ({ on }: CommentTarget): CommentHolder[] => [on === 'content' ? 'comments' : on],
};

function withPublicIds(comment: Comment, view: View): Comment {
  return {
    ...comment,
    id: publicCommentId(comment.id, view),
    children: comment.children.map((child) => withPublicIds(child, view)),
  };
}

export const listComments = operation('comments', 'list', {
  route: 'GET comments/data/:type/:contentid/:contentid2?',
  summary: 'List the comments on an item, a topic, a question or an event',
  spec: '1.6',
  access: 'anyone',
  input: z
    .object({ type, contentid: id, contentid2: optional(id), ...paging })
    .transform((given) => ({
      on: given.type,
      id: given.contentid,
      subId: given.contentid2 ?? '0',
      ...pagingOf(given),
    })),
  servedBy: holderOfTarget,
  dependsOn: (target) => [commentsOn(target), commentScores],
  present({ items, total }, view, { pageSize }) {
    const comments = items.map((item) => commentRecord.write(withPublicIds(item, view), view));
    return {
      data: list('comment', comments, { namedInJson: true }),
      totalItems: total,
      itemsPerPage: pageSize,
    };
  },
});

export const addComment = operation('comments', 'add', {
  route: 'POST comments/add',
  summary: 'Add a comment or a reply',
  spec: '1.6',
  access: 'user',
  input: z
    .object({
      content: id,
      content2: optional(id),
      type,
      parent: optional(commentId),
      subject: filled(line),
      message: filled(text),
    })
    .transform(({ type, content, content2 = '0', parent, subject, message }) => ({
      on: type,
      id: content,
      subId: content2,
      parentId: parent?.id === '0' ? undefined : parent?.id,
      subject,
      text: message,
    })),
  failures: {
    'missing.content': 101,
    'missing.message': 102,
    'missing.subject': 102,
    'invalid.message': 102,
    'invalid.subject': 102,
    forbidden: 103,
  },
  servedBy: holderOfTarget,
  invalidates: ({ on, id }) => [commentsOn({ on, id }), ...COUNTS[on](id), activityFeeds],
  present: ({ id, notice }, view) =>
    created('comment')({ id: id && publicCommentId(id, view), notice }, view),
});

export const voteOnComment = operation('comments', 'vote', {
  route: 'POST comments/vote/:id',
  summary: 'Vote on a comment',
  spec: '1.6',
  access: 'user',
  input: z.object({ id: commentId, vote }).transform(({ id, vote }) => ({ ...id, vote })),
  failures: { notFound: 101 },
  servedBy: {
    candidates: COMMENT_HOLDERS,
    choose: ({ heldBy }) => (heldBy ? [heldBy] : COMMENT_HOLDERS),
  },
  invalidates: () => [commentScores],
  present: (_nothing, view, { id }) => created('comment')({ id: publicCommentId(id, view) }, view),
});

export const commentsOperations: Operation[] = [listComments, addComment, voteOnComment];
