import type { SelectQueryBuilder } from 'kysely';
import { OcsError } from '../../core/errors';
import { ActivityType } from '../../core/services/activity/port';
import { activityFeeds } from '../../core/services/activity/topics';
import type { Message, MessageService, MessageStatus } from '../../core/services/message/port';
import { mailboxOf } from '../../core/services/message/topics';
import type { Db, Tables, Trx } from '../../storage';
import { rowId } from '../../storage/queries';
import { recordActivity } from './activity/record';
import type { Change, Community } from './community-context';
import { spendAllowance } from './limits';
import { type Identity, requirePerson, userIdOf, visibleName } from './people/directory';
import { countOf, filled, noSuch, pageOf, timestamp } from './rows';

const [UNREAD, READ, ANSWERED] = [0, 1, 2] as const;

const INBOX = { id: '0', name: 'inbox', type: 'inbox' };
const SENT = { id: '1', name: 'send', type: 'send' };
/** Always empty, as OCS has no way to move a message. */
const TRASH = { id: '2', name: 'trash', type: 'trash' };

interface Letter {
  subject: string;
  body: string;
}

interface MessageRow extends Letter {
  id: number;
  status: MessageStatus;
  sent: number;
  from: string;
  to: string;
  first_name: string | null;
  last_name: string | null;
}

export function messageService(community: Community): MessageService {
  const { db } = community;
  return {
    async folders(_input, { user }) {
      const ownerId = await community.idOf(user);
      return Promise.all(
        [INBOX, SENT, TRASH].map(async (folder) => ({
          ...folder,
          messageCount: await countOf(messagesIn(db, ownerId, folder.id)),
        })),
      );
    },

    async list({ folderId, status, ...paging }, { user }) {
      let messages = messagesIn(db, await community.idOf(user), folderId);
      if (status !== undefined) messages = messages.where('status', '=', status);
      // Attica asks for no page but the first, which must therefore hold the newest.
      return pageOf(messages.orderBy('id', 'desc'), paging, toMessage);
    },

    async get({ folderId, id }, { user }) {
      const row = await messagesIn(db, await community.idOf(user), folderId)
        .where('id', '=', rowId(id))
        .executeTakeFirstOrThrow(noSuch('message', id));
      if (folderId !== INBOX.id || row.status !== UNREAD) return toMessage(row);

      await community.write(async ({ trx, touch }) => {
        await trx
          .updateTable('messages')
          .set({ status: READ })
          .where('id', '=', row.id)
          .where('status', '=', UNREAD)
          .execute();
        touch(mailboxOf(row.from), mailboxOf(row.to));
      });
      return toMessage({ ...row, status: READ });
    },

    async send({ to, ...letter }, { user }) {
      const sender = { id: await community.idOf(user), user_id: user.id };
      return community.write(async (change) => {
        const recipient = await requirePerson(change.trx, { realm: user.realm, id: to });
        if (recipient.id === sender.id) {
          throw new OcsError('invalid', 'You cannot write to yourself.', { subject: 'self' });
        }
        await markAnswered(change.trx, sender, recipient, letter);
        return { id: String(await deliver(change, sender, recipient, letter)) };
      });
    },
  };
}

/** Gives the message's id. */
export async function deliver(
  { trx, touch }: Change,
  sender: Identity,
  recipient: Identity,
  { subject, body }: Letter,
): Promise<number> {
  await spendAllowance(trx, sender.id, subject, body);
  const { id } = await trx
    .insertInto('messages')
    .values({
      sender_id: sender.id,
      recipient_id: recipient.id,
      status: UNREAD,
      sent: Date.now(),
      subject,
      body,
    })
    .returning('id')
    .executeTakeFirstOrThrow();
  await recordActivity(trx, {
    personId: sender.id,
    type: ActivityType.newMessage,
    onlyForId: recipient.id,
  });
  touch(mailboxOf(sender.user_id), mailboxOf(recipient.user_id), activityFeeds);
  return id;
}

/** OCS has no field that names the message answered, so the subject has to tell. */
async function markAnswered(
  trx: Trx,
  sender: Identity,
  recipient: Identity,
  { subject }: Letter,
): Promise<void> {
  const original = subject.replace(/^re:\s*/i, '');
  if (original === subject) return;

  await trx
    .updateTable('messages')
    .set({ status: ANSWERED })
    .where('sender_id', '=', recipient.id)
    .where('recipient_id', '=', sender.id)
    .where('subject', 'in', [original, subject])
    .execute();
}

function messagesIn(
  db: Db,
  ownerId: number,
  folderId: string,
): SelectQueryBuilder<Tables, 'messages', MessageRow> {
  const messages = db
    .selectFrom('messages')
    .select(['id', 'status', 'sent', 'subject', 'body'])
    .select([
      userIdOf('messages.sender_id').as('from'),
      userIdOf('messages.recipient_id').as('to'),
      visibleName('first_name', ownerId, 'messages.sender_id').as('first_name'),
      visibleName('last_name', ownerId, 'messages.sender_id').as('last_name'),
    ]);
  if (folderId === INBOX.id) return messages.where('recipient_id', '=', ownerId);
  if (folderId === SENT.id) return messages.where('sender_id', '=', ownerId);
  if (folderId === TRASH.id) return messages.where('id', 'is', null);
  throw noSuch('folder', folderId)();
}

function toMessage({ id, sent, first_name, last_name, ...message }: MessageRow): Message {
  return {
    ...message,
    id: String(id),
    sent: timestamp(sent),
    firstName: filled(first_name),
    lastName: filled(last_name),
  };
}
