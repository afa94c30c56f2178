import type { Account, Accounts } from './accounts';
import { windowOf } from './journals';
import { Fault, type Sent } from './wire';

export const RECEIVED = 18;
export const SENT = 19;

function escapeHtml(text: string) {
  return text
    .replaceAll('&', '&amp;')
    .replaceAll('"', '&quot;')
    .replaceAll("'", '&#39;')
    .replaceAll('<', '&lt;')
    .replaceAll('>', '&gt;');
}

export function getinbox(me: Account, args: Sent) {
  const notices = me.notices.filter(({ type }) => type === (args.gettype ?? type)).reverse();
  const items = windowOf(notices, args).map(({ details, ...notice }) => ({
    ...notice,
    ...Object.fromEntries(Object.entries(details).map(([name, text]) => [name, escapeHtml(text)])),
  }));
  return { items, login: me.name, journaltype: 'P' };
}

export function setmessageread(me: Account, { qid }: Sent) {
  if (!Array.isArray(qid)) throw new Fault('Server', 'Undefined value at /srv/dw/Protocol.pm');
  for (const notice of me.notices) if (qid.includes(notice.qid)) notice.state = 'R';
  return { result: qid.map((id) => ({ qid: id, result: 'set read' })) };
}

/** Gives the reply, and the delivery, which Dreamwidth leaves to a queue. */
export function sendmessage(me: Account, { to, subject, body }: Sent, accounts: Accounts) {
  if (me.isSuspended) throw new Fault(305, 'Action forbidden; account is suspended.');
  if ([...body].length > 5000) throw new Fault(212, 'Client error: Message body is too long');
  if (body === '') throw new Fault(213, 'Client error: Message body is empty');

  const other = accounts.find(to);
  if (!other) throw new Fault(100, `Invalid username: ${to}`);
  if (other.isCommunity) {
    throw new Fault(203, `Client error: Invalid argument(s): not <span lj:user='${to}'></span>.`);
  }
  if (me.messagesLeft-- <= 0) {
    throw new Fault(203, 'Invalid argument(s): This message will exceed your limit');
  }
  return {
    reply: { sent_count: 1, msgid: [9000 + me.notices.length] },
    deliver() {
      me.notify(SENT, { to: other.name, subject, body });
      other.notify(RECEIVED, { from: me.name, subject, body });
    },
  };
}
