import { z } from 'zod';

const text = z.string().default('');
const number = z
  .string()
  .regex(/^\d{1,12}$/)
  .transform(Number);

/** `YYYY-MM-DD hh:mm:ss`. */
const clockTime = z.string().regex(/^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d$/);

const readingEntry = z.object({
  journalname: z.string(),
  postername: z.string(),
  ditemid: number,
  logtime: number,
  subject_raw: text,
  event_raw: text,
});

const ownEntry = z.object({
  itemid: number,
  anum: number,
  /** What the author set, in no time zone. A journal is ordered by it. */
  eventtime: clockTime,
  /** In UTC. */
  logtime: clockTime,
  url: text,
  subject: text,
  event: text,
});

const inboxItem = z.object({
  qid: number,
  when: number,
  state: text,
  from: z.string().optional(),
  to: z.string().optional(),
  subject: text,
  body: text,
});

const circleRow = z.object({
  username: z.string(),
  /** Set unless it is a person's account. */
  type: z.string().optional(),
  /** Set where the account is deleted or suspended. */
  status: z.string().optional(),
  fgcolor: z.string().optional(),
  bgcolor: z.string().optional(),
});

const ignored = z.object({});

/** The methods that the gateway calls, and what it reads of each reply. */
export const REPLIES = {
  getchallenge: z.object({ challenge: z.string() }),
  // It goes into a header.
  sessiongenerate: z.object({ ljsession: z.string().regex(/^[!-:<-~]+$/) }),
  sessionexpire: ignored,
  login: z.object({ fullname: text, defaultpicurl: text }),
  getreadpage: z.object({ entries: z.array(readingEntry) }),
  getevents: z.object({ events: z.array(ownEntry) }),
  getdaycounts: z.object({ daycounts: z.array(z.object({ count: number })).default([]) }),
  postevent: z.object({ itemid: number, anum: number }),
  getinbox: z.object({ items: z.array(inboxItem) }),
  setmessageread: ignored,
  sendmessage: z.object({ last_errors: z.array(z.string()).optional() }),
  getcircle: z.object({
    trustedusers: z.array(circleRow),
    trustedbys: z.array(circleRow),
    watchedusers: z.array(circleRow),
  }),
  editcircle: z.object({ added: z.array(z.object({ trusted: text })).default([]) }),
};

export const faultReply = z.object({ faultCode: z.string(), faultString: text });

export type Method = keyof typeof REPLIES;
export type Reply<M extends Method> = z.output<(typeof REPLIES)[M]>;

export type ReadingEntry = z.output<typeof readingEntry>;
export type OwnEntry = z.output<typeof ownEntry>;
export type InboxItem = z.output<typeof inboxItem>;
export type CircleRow = z.output<typeof circleRow>;

export function isRead(method: Method): boolean {
  return method.startsWith('get') || method === 'login';
}
