import { toTime, zoneOf } from './clock';
import { type Call, Fault, type Module, need, rows, sortAndCut } from './protocol';
import type { State, User } from './state';

export const INBOX = 'default0/INBOX';
export const ANSWERED = 1;
export const SEEN = 32;

const SENT = `${INBOX}/Sent`;

const FOLDERS = [
  { id: INBOX, folder_id: 'default0', title: 'Inbox', standard_folder_type: 7 },
  { id: SENT, folder_id: INBOX, title: 'Sent objects', standard_folder_type: 10 },
  { id: `${INBOX}/Trash`, folder_id: INBOX, title: 'Trash', standard_folder_type: 12 },
  { id: `${INBOX}/Büro & Co`, folder_id: INBOX, title: 'Büro & Co', standard_folder_type: 0 },
];

const COLUMNS = {
  600: 'id',
  601: 'folder_id',
  603: 'from',
  604: 'to',
  607: 'subject',
  610: 'received_date',
  611: 'flags',
};

export interface Mail {
  owner: User;
  id: string;
  folder_id: string;
  from: (string | null)[][];
  to: (string | null)[][];
  subject: string;
  received_date: number;
  flags: number;
  attachments: { content_type: string; content: string | null; disp: string }[];
}

export function addMail(state: State, owner: User, details: Partial<Mail> = {}) {
  const mail: Mail = {
    owner,
    id: String(state.nextId()),
    folder_id: INBOX,
    from: [['A Stranger', 'stranger@elsewhere.test']],
    to: [[null, owner.email1]],
    subject: 'Hello',
    received_date: state.nextStamp(),
    flags: 0,
    attachments: [{ content_type: 'text/plain', content: 'Hello', disp: 'inline' }],
    ...details,
  };
  state.mails.push(mail);
  return mail;
}

export function mailFolders(call: Call) {
  return FOLDERS.map((folder) => ({ ...folder, total: mailsIn(call, folder.id).length }));
}

function mailsIn({ state, user }: Call, folder: string) {
  if (!FOLDERS.some(({ id }) => id === folder)) throw new Fault('IMAP-1002', 'USER_INPUT');
  return state.mails.filter((mail) => mail.owner === user && mail.folder_id === folder);
}

function toRecord(call: Call, { owner, ...mail }: Mail) {
  return { ...mail, received_date: toTime(mail.received_date, zoneOf(call)) };
}

export const mail: Module = {
  'GET count': (call) => ({ data: mailsIn(call, need(call, 'folder')).length }),

  'GET all'(call) {
    const wanted = mailsIn(call, need(call, 'folder')).filter(
      ({ flags }) => call.query.unseen !== 'true' || !(flags & SEEN),
    );
    const records = sortAndCut(call, COLUMNS, wanted).map((found) => toRecord(call, found));
    return { data: rows(call, COLUMNS, records) };
  },

  'GET get'(call) {
    const found = mailsIn(call, need(call, 'folder')).find(({ id }) => id === need(call, 'id'));
    if (!found) throw new Fault('MSG-0032', 'USER_INPUT');
    found.flags |= SEEN;
    const attachments = found.attachments.map((part) =>
      call.query.view === 'raw' || part.content_type !== 'text/plain'
        ? part
        : { ...part, content: part.content?.replaceAll('<', '&lt;').replace(/\r?\n/g, '<br>') },
    );
    return { data: { ...toRecord(call, found), attachments } };
  },

  'PUT new'({ state, user, query, text }) {
    const { to, subject, content } = readMime(text);
    const attachments = [{ content_type: 'text/plain', content, disp: 'inline' }];
    const message = { from: [[null, user.email1]], to: [[null, to]], subject, attachments };
    if (!query.folder) {
      state.outbox.push({ to, subject });
      const recipient = state.users.find(({ email1 }) => email1 === to);
      if (recipient) addMail(state, recipient, message);
    }
    const folder_id = query.folder ?? SENT;
    const { id } = addMail(state, user, { ...message, folder_id, flags: SEEN });
    return { data: { folder_id, id } };
  },
};

/** Reads a message of one text part. As on a real server, bytes outside ASCII do not survive. */
function readMime(source: string) {
  const ascii = source.replace(/[^\p{ASCII}]/gu, '?');
  const split = ascii.indexOf('\r\n\r\n');
  const head = ascii.slice(0, split).replace(/\r\n[ \t]/g, ' ');
  const header = (name: string) => new RegExp(`^${name}: (.*)$`, 'im').exec(head)?.[1] ?? '';
  return {
    to: header('To'),
    subject: header('Subject').replace(/=\?UTF-8\?([BQ])\?(.*?)\?=( (?==\?))?/gi, (_, how, word) =>
      how === 'B' ? decode('base64', word) : decode('quoted-printable', word.replaceAll('_', ' ')),
    ),
    content: decode(header('Content-Transfer-Encoding'), ascii.slice(split + 4)),
  };
}

function decode(encoding: string, text: string) {
  if (encoding === 'base64') return Buffer.from(text, 'base64').toString();
  if (encoding !== 'quoted-printable') return text;
  return decodeURIComponent(
    text.replaceAll('=\r\n', '').replaceAll('%', '%25').replaceAll('=', '%'),
  );
}
