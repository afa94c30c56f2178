import { OcsError } from '../../core/errors';
import type { Message, MessageService } from '../../core/services/message/port';
import { mailboxOf } from '../../core/services/message/topics';
import { cutFromList, inOrder, readAll } from '../shared/paging';
import { INVALID_ARGUMENT, isFault, UNKNOWN_USER } from './api/faults';
import type { InboxItem } from './api/methods';
import type { Account, Site } from './api/site';
import { unescapeMessage } from './markup';
import { noSuchPerson, otherThan } from './names';

const INBOX_PAGE_SIZE = 100;
const INBOX_PAGES = 2;

/** Dreamwidth has one list of notices, in which messages are two of the types. */
const FOLDERS = [
  { id: '1', name: 'Inbox', type: 'inbox', gettype: 18 },
  { id: '2', name: 'Sent', type: 'send', gettype: 19 },
];

export function messageService(site: Site): MessageService {
  async function messagesIn(account: Account, folderId: string): Promise<Message[]> {
    const folder = FOLDERS.find(({ id }) => id === folderId);
    if (!folder) throw new OcsError('notFound', 'There is no such folder.');

    return account.remember(['folder', folderId], mailboxOf(account.name), async () => {
      const items = await readInbox(account, folder.gettype);
      return items.map((item) => toMessage(site, account.name, item));
    });
  }

  return {
    async folders(_input, caller) {
      const account = await site.as(caller);
      return Promise.all(
        FOLDERS.map(async ({ gettype, ...folder }) => ({
          ...folder,
          messageCount: (await messagesIn(account, folder.id)).length,
        })),
      );
    },

    async list({ folderId, status, ...paging }, caller) {
      const messages = await messagesIn(await site.as(caller), folderId);
      const wanted = messages.filter((message) => message.status === (status ?? message.status));
      return cutFromList(wanted, paging);
    },

    async get({ folderId, id }, caller) {
      const account = await site.as(caller);
      const message = (await messagesIn(account, folderId)).find((listed) => listed.id === id);
      if (!message) throw new OcsError('notFound', 'There is no such message.');

      if (message.status === 0) await account.call('setmessageread', { qid: [Number(id)] });
      return { ...message, status: 1 };
    },

    async send({ to, subject, body }, caller) {
      const account = await site.as(caller);
      await sendMessage(account, { to: otherThan(account.name, to), subject, body });
      // The id under which a folder lists it is made only on delivery.
      return {};
    },
  };
}

export async function sendMessage(
  account: Account,
  message: Record<'to' | 'subject' | 'body', string>,
): Promise<void> {
  const sent = await account.call('sendmessage', message).catch(explainRefusal);
  if (sent.last_errors) throw new OcsError('unavailable', 'Dreamwidth failed to send the message.');
}

function explainRefusal(error: unknown): never {
  if (isFault(error, UNKNOWN_USER)) throw noSuchPerson();
  if (!isFault(error, INVALID_ARGUMENT)) throw error;
  throw error.says(/exceed your limit/)
    ? new OcsError('throttled', 'You have sent as many messages as Dreamwidth allows for now.')
    : new OcsError('forbidden', 'This account does not take messages from you.');
}

function readInbox(account: Account, gettype: number): Promise<InboxItem[]> {
  return readAll(
    inOrder<InboxItem>({
      size: INBOX_PAGE_SIZE,
      maxPages: INBOX_PAGES,
      keyOf: ({ qid }) => qid,
      load: (index) =>
        account.call('getinbox', {
          gettype,
          itemshow: INBOX_PAGE_SIZE,
          skip: index * INBOX_PAGE_SIZE,
        }),
    }),
  );
}

function toMessage(site: Site, me: string, item: InboxItem): Message {
  const { from = me, to = me } = item;
  return {
    id: String(item.qid),
    from,
    to,
    profilePage: site.profilePage(from),
    sent: new Date(item.when * 1000).toISOString(),
    status: item.state === 'N' ? 0 : 1,
    subject: unescapeMessage(item.subject),
    body: unescapeMessage(item.body),
  };
}
