import MailComposer from 'nodemailer/lib/mail-composer';
import { z } from 'zod';
import { OcsError } from '../../../core/errors';
import type { Page, Paging } from '../../../core/services/common';
import type { MessageService, MessageStatus } from '../../../core/services/message/port';
import { cutFromCursor, inOrder, mapPage, type Span, spanOf } from '../../shared/paging';
import type { Client, Connection } from '../api/connection';
import { hasCode } from '../api/faults';
import { id, maybe } from '../api/replies';
import { Directory } from '../directory';
import { mailFolders, pathOf } from './folders';
import { bodyOf, type Heading, HEADINGS, SEEN, statusOf, toMessage, wholeMail } from './records';

const BY_TIME_RECEIVED = 610;
const MAILS_A_CALL = 1000;
/** The mailbox is full, but the mail has gone out: a failure would have the user send it again. */
const SENT_WITHOUT_COPY = 'MSG-0042';

const sentCopy = z.object({ id: maybe(id) }).catch({});

export function messageService(connection: Connection): MessageService {
  return {
    async folders(_, caller) {
      const folders = await mailFolders(await connection.as(caller));
      return folders.map(({ path, ...folder }) => folder);
    },

    async list({ folderId, status, ...paging }, caller) {
      const client = await connection.as(caller);
      const folder = await pathOf(client, folderId);
      const [page, directory] = await Promise.all([
        status === undefined
          ? pageOfAll(client, folder, paging)
          : pageWithStatus(client, folder, status, paging),
        Directory.of(client),
      ]);
      return mapPage(page, (mail) => toMessage(mail, directory));
    },

    async get({ folderId, id }, caller) {
      const client = await connection.as(caller);
      if (!/^\d{1,18}$/.test(id)) throw new OcsError('notFound', 'There is no such message.');

      const directory = await Directory.of(client);
      // With `view=text`, even plain text would come dressed as HTML.
      const query = { folder: await pathOf(client, folderId), id, view: 'raw' };
      const mail = await client.call({ module: 'mail', action: 'get', query }, wholeMail);
      const read = { ...mail, id, flags: (mail.flags ?? 0) | SEEN };
      return { ...toMessage(read, directory), body: bodyOf(mail) };
    },

    async send({ to, subject, body }, caller) {
      const client = await connection.as(caller);
      const address = await addressOf(client, to);
      // Without `From`, the server puts in the address that the user sends from.
      const mail = new MailComposer({ to: { name: '', address }, subject, text: body });
      const mime = await mail.compile().build();
      // `new` has the server replace our Message-ID, which names no real host.
      const call = { module: 'mail', action: 'new', query: { new: true }, mime };
      return client.call(call, sentCopy).catch((error: unknown) => {
        if (hasCode(error, SENT_WITHOUT_COPY)) return {};
        throw error;
      });
    },
  };
}

/** This is real mail, so it goes only to other users of the server. */
async function addressOf(client: Client, personId: string): Promise<string> {
  const recipient = (await Directory.of(client)).get(personId);
  if (recipient.id === client.me.number) {
    throw new OcsError('invalid', 'You cannot send a message to yourself.', { subject: 'self' });
  }
  if (!recipient.email1) throw new OcsError('notFound', 'That user has no mail address.');
  return recipient.email1;
}

async function pageOfAll(client: Client, folder: string, paging: Paging): Promise<Page<Heading>> {
  const [items, total] = await Promise.all([
    headings(client, { folder }, spanOf(paging)),
    client.call({ module: 'mail', action: 'count', query: { folder } }, z.number()),
  ]);
  return { items, total };
}

/** The server can pick out unread mail, but neither read nor answered mail. */
function pageWithStatus(
  client: Client,
  folder: string,
  status: MessageStatus,
  paging: Paging,
): Promise<Page<Heading>> {
  const filter = { folder, unseen: status === 0 || undefined };
  const load = async (index: number): Promise<{ items: Heading[] }> => ({
    items: await headings(client, filter, { offset: index * MAILS_A_CALL, count: MAILS_A_CALL }),
  });
  const pages = { size: MAILS_A_CALL, load, keyOf: (mail: Heading) => mail.id };
  const withStatus = inOrder(pages, (mail) => statusOf(mail) === status);
  return cutFromCursor(withStatus, paging);
}

function headings(
  client: Client,
  filter: { folder: string; unseen?: boolean },
  { offset, count }: Span,
): Promise<Heading[]> {
  const range = { left_hand_limit: offset, right_hand_limit: offset + count };
  const query = { ...filter, ...range, sort: BY_TIME_RECEIVED, order: 'desc' };
  return client.list({ module: 'mail', action: 'all', query }, HEADINGS);
}
