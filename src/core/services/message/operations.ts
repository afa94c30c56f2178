import { z } from 'zod';
import type { User } from '../../caller';
import { type Operation, operation } from '../../operations/operation';
import {
  id,
  line,
  noInput,
  oneOf,
  optional,
  paging,
  pagingOf,
  text,
} from '../../operations/parameters';
import type { Topic } from '../../topics';
import { activityFeeds } from '../activity/topics';
import { filled } from '../inputs';
import { own } from '../own';
import { all, created, one, pageOf } from '../replies';
import type { MessageStatus } from './port';
import { folderRecord, messageRecord } from './records';
import { mailboxOf } from './topics';

const status = oneOf('0', '1', '2').transform((code) => Number(code) as MessageStatus);

function ownMailbox(_input: unknown, user: User | undefined): Topic[] {
  return own(user, mailboxOf);
}

export const listFolders = operation('message', 'folders', {
  route: 'GET message',
  summary: "List the caller's folders",
  spec: '1.6',
  access: 'user',
  input: noInput,
  dependsOn: ownMailbox,
  present: all('folder', folderRecord),
});

export const listMessages = operation('message', 'list', {
  route: 'GET message/:folder',
  summary: 'List the messages in a folder',
  spec: '1.6',
  access: 'user',
  input: z
    .object({ folder: id, status: optional(status), ...paging })
    .transform((given) => ({ folderId: given.folder, status: given.status, ...pagingOf(given) })),
  dependsOn: ownMailbox,
  present: pageOf('message', messageRecord, 'full'),
});

export const getMessage = operation('message', 'get', {
  route: 'GET message/:folder/:id',
  summary: 'Read a message, and mark it as read',
  spec: '1.6',
  access: 'user',
  input: z.object({ folder: id, id }).transform(({ folder, id }) => ({ folderId: folder, id })),
  failures: { notFound: 101 },
  invalidates: ownMailbox,
  present: one('message', messageRecord, 'full'),
});

/** The folder is passed over: Attica always names 2, which the spec's own list has as the trash. */
export const sendMessage = operation('message', 'send', {
  route: 'POST message/:folder?',
  summary: 'Send a message',
  spec: '1.6',
  access: 'user',
  input: z
    .object({ to: id, subject: filled(line), message: filled(text) })
    .transform(({ to, subject, message }) => ({ to, subject, body: message })),
  failures: {
    notFound: 101,
    'missing.to': 101,
    missing: 102,
    'invalid.subject': 102,
    'invalid.message': 102,
    'invalid.self': 103,
  },
  invalidates: ({ to }, user) => [mailboxOf(to), ...own(user, mailboxOf), activityFeeds],
  present: created('message'),
});

export const messageOperations: Operation[] = [listFolders, listMessages, getMessage, sendMessage];
