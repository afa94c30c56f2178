import { z } from 'zod';
import type { Message, MessageStatus } from '../../../core/services/message/port';
import { htmlToText } from '../../../core/html-to-text';
import { id, maybe, number, table, text } from '../api/replies';
import type { Directory } from '../directory';
import { timestampOf } from '../values';

const ANSWERED = 1;
export const SEEN = 32;

/** Each is a name and an address. */
const addresses = maybe(z.array(z.array(z.string().nullable())));

const heading = z.object({
  id,
  from: addresses,
  to: addresses,
  subject: text,
  received_date: number,
  flags: number,
});

export const HEADINGS = table(heading, {
  id: 600,
  from: 603,
  to: 604,
  subject: 607,
  received_date: 610,
  flags: 611,
});

export const wholeMail = heading.omit({ id: true }).extend({
  attachments: maybe(z.array(z.object({ content_type: text, content: text, disp: text }))),
});

export type Heading = z.output<typeof heading>;

export function statusOf({ flags = 0 }: Heading): MessageStatus {
  if (flags & ANSWERED) return 2;
  return flags & SEEN ? 1 : 0;
}

/** Users of the server appear under their person ids, and everyone else under their address. */
export function toMessage(mail: Heading, directory: Directory): Message {
  const [name, address] = mail.from?.[0] ?? [];
  const sender = directory.withAddress(address ?? '');
  const recipients = mail.to?.flatMap(([, to]) =>
    to ? (directory.withAddress(to)?.personId ?? to) : [],
  );
  return {
    id: mail.id,
    from: sender?.personId ?? address ?? '',
    firstName: sender ? sender.first_name : (name ?? undefined),
    lastName: sender?.last_name,
    to: recipients?.join(', '),
    sent: timestampOf(mail.received_date),
    status: statusOf(mail),
    subject: mail.subject ?? '',
  };
}

export function bodyOf({ attachments = [] }: z.output<typeof wholeMail>): string {
  const inline = attachments.filter(({ content, disp }) => content && disp !== 'attachment');
  const partOf = (type: string): string | undefined =>
    inline.find((part) => part.content_type?.toLowerCase().startsWith(type))?.content;
  // Mail always ends in a line end, whether the writer typed one or not.
  const plain = partOf('text/plain')?.replaceAll('\r\n', '\n').replace(/\n$/, '');
  return plain ?? htmlToText(partOf('text/html') ?? '');
}
