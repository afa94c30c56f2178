import { type Account, clockTime, type Entry, now } from './accounts';
import { Fault, type Sent } from './wire';

const READING_PAGE_SECONDS = 14 * 86_400;

/** `itemshow` and `skip`, which each go up to 100. */
export function windowOf<Item>(items: Item[], { itemshow = 100, skip = 0 }: Sent) {
  if (itemshow < 1 || itemshow > 100) throw new Fault(209, 'Out of range: Bad itemshow value');
  if (skip < 0 || skip > 100) throw new Fault(209, 'Out of range: Bad skip value');
  return items.slice(skip, skip + itemshow);
}

function ditemidOf({ itemid, anum }: Entry) {
  return itemid * 256 + anum;
}

function urlOf(journal: Account, entry: Entry) {
  return `https://${journal.name.replaceAll('_', '-')}.example.org/${ditemidOf(entry)}.html`;
}

export function getreadpage(me: Account, args: Sent) {
  const entries = [...me.watches.keys()].flatMap((journal) =>
    journal.entries
      .filter((entry) => me.canRead(journal, entry))
      .filter(({ logtime }) => logtime > now() - READING_PAGE_SECONDS)
      .map((entry) => ({
        journalname: journal.name,
        postername: journal.name,
        ditemid: ditemidOf(entry),
        logtime: entry.logtime,
        security: entry.security,
        subject_raw: entry.subject || null,
        event_raw: entry.event,
      })),
  );
  entries.sort((one, other) => other.logtime - one.logtime);
  return { entries: windowOf(entries, args).slice(0, 50) };
}

export function getevents(me: Account, args: Sent) {
  const events = select(me, args).map((entry) => {
    if (!args.ver && /[^\n -~]/.test(entry.subject + entry.event)) {
      throw new Fault(207, 'Client error: Protocol version mismatch');
    }
    return {
      ...entry,
      subject: entry.subject || undefined,
      event: args.lineendings === 'unix' ? entry.event : entry.event.replaceAll('\n', '\r\n'),
      security: entry.security === 'public' ? undefined : entry.security,
      logtime: clockTime(entry.logtime),
      url: urlOf(me, entry),
    };
  });
  return { events };
}

/** Entries that share a date come oldest first, as from a database index. */
function select({ entries, syncs }: Account, args: Sent) {
  const byDate = (one: Entry, other: Entry) => one.eventtime.localeCompare(other.eventtime);
  switch (args.selecttype) {
    case 'lastn':
      return entries
        .filter(({ eventtime }) => !args.beforedate || eventtime < args.beforedate)
        .sort((one, other) => byDate(other, one))
        .slice(0, Math.min(args.howmany ?? 20, 50));
    case 'day': {
      const day = clockTime(Date.UTC(args.year, args.month - 1, args.day) / 1000).slice(0, 10);
      const ofTheDay = entries.filter(({ eventtime }) => eventtime.startsWith(day));
      return ofTheDay.sort(byDate).slice(0, 200);
    }
    case 'multiple': {
      const ids = args.itemids.split(',').map(Number);
      if (ids.length > 100) throw new Fault(209, "Can't retrieve more than 100 entries at once");
      return entries.filter(({ itemid }) => ids.includes(itemid));
    }
    case 'syncitems':
      if (syncs.filter((earlier) => earlier === args.lastsync).length >= 2) {
        throw new Fault(406, 'Client error: Client is making repeated requests.');
      }
      syncs.push(args.lastsync);
      return entries.filter(({ logtime }) => clockTime(logtime) > args.lastsync).slice(0, 100);
    default:
      throw new Fault(200, 'Client error: Missing required argument(s): Invalid selecttype.');
  }
}

export function getdaycounts({ entries }: Account) {
  const days = entries.map(({ eventtime }) => eventtime.slice(0, 10));
  const daycounts = [...new Set(days)].map((date) => ({
    date,
    count: days.filter((day) => day === date).length,
  }));
  return days.length > 0 ? { daycounts } : {};
}

export function postevent(me: Account, { subject = '', event = '', tz, year }: Sent) {
  if (me.isSuspended) throw new Fault(305, 'Action forbidden; account is suspended.');
  if (!event.trim()) throw new Fault(200, 'Client error: Missing required argument(s)');
  if (!tz && !year) throw new Fault(203, 'Client error: Invalid argument(s): Invalid year value');
  if (subject.length > 100) throw new Fault(411, 'Client error: Subject too long.');
  if (event.length > 300_000) throw new Fault(409, 'Client error: Post too large.');

  const last = me.entries.at(-1);
  const isRepeated = last && last.subject === subject && last.event === event;
  const entry = isRepeated ? last : me.write({ subject, event });
  return { itemid: entry.itemid, anum: entry.anum, url: urlOf(me, entry) };
}
