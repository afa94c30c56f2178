import {
  type Activity,
  type ActivityService,
  ActivityType,
} from '../../../core/services/activity/port';
import { activityFeeds } from '../../../core/services/activity/topics';
import { cutFromCursor, mapPage, readAll, inOrder } from '../../shared/paging';
import type { OwnEntry, ReadingEntry } from '../api/methods';
import type { Account, Site } from '../api/site';
import { entryToText, textToEntry } from '../markup';
import { countEntries, readJournal } from './journal';

const READING_PAGE_SIZE = 50;
const READING_PAGES = 3;

interface Entry extends ReadingEntry {
  url?: string;
}

interface Position {
  /** In the caller's journal. */
  before?: string;
  /** How many entries of the reading page have been listed. */
  read: number;
}

export function activityService(site: Site): ActivityService {
  return {
    async list(wanted, caller) {
      const account = await site.as(caller);
      const reading = await account.remember(['reading'], activityFeeds, () => readOthers(account));
      const walk = { hasEnded: false };
      const page = await cutFromCursor<Entry, Position>(
        {
          async load(position = { read: 0 }) {
            const part = await readFeed(account, reading, position);
            walk.hasEnded = !part.next;
            return part;
          },
        },
        wanted,
      );
      if (!walk.hasEnded) {
        const own = await account.remember(['count'], activityFeeds, () => countEntries(account));
        page.total = Math.max(own + reading.length, page.total ?? 0);
      }
      return mapPage(page, (entry) => toActivity(site, entry));
    },

    async post({ message }, caller) {
      const account = await site.as(caller);
      const posted = await account.call('postevent', { event: textToEntry(message), tz: '+0000' });
      return { id: idOf(account.name, ditemidOf(posted)) };
    },
  };
}

/** The whole reading page, less the caller's journal, which is read in full by itself. */
async function readOthers(account: Account): Promise<Entry[]> {
  const pages = {
    size: READING_PAGE_SIZE,
    maxPages: READING_PAGES,
    keyOf: ({ journalname, ditemid }: Entry) => idOf(journalname, ditemid),
    async load(index: number) {
      const span = { itemshow: READING_PAGE_SIZE, skip: index * READING_PAGE_SIZE };
      return { items: (await account.call('getreadpage', span)).entries };
    },
  };
  return readAll(inOrder(pages, ({ journalname }) => journalname !== account.name));
}

/**
 * One stretch of the caller's journal, with what others posted meanwhile. Each is sorted by itself,
 * so that a backdated entry which turns up later never shifts the pages before it.
 */
async function readFeed(
  account: Account,
  reading: Entry[],
  { before, read }: Position,
): Promise<{ items: Entry[]; next?: Position }> {
  const stretch = await account.remember(['journal', before], activityFeeds, () =>
    readJournal(account, before),
  );
  const own = stretch.entries.map((entry) => fromJournal(account.name, entry));
  const since = stretch.before === undefined ? 0 : (own.at(-1)?.logtime ?? 0);
  const firstOlder = reading.findIndex(({ logtime }, index) => index >= read && logtime < since);
  const end = firstOlder < 0 ? reading.length : firstOlder;
  return {
    items: [...own, ...reading.slice(read, end)].sort((one, other) => other.logtime - one.logtime),
    next: stretch.before === undefined ? undefined : { before: stretch.before, read: end },
  };
}

function fromJournal(name: string, entry: OwnEntry): Entry {
  return {
    journalname: name,
    postername: name,
    ditemid: ditemidOf(entry),
    logtime: Date.parse(`${entry.logtime.replace(' ', 'T')}Z`) / 1000 || 0,
    subject_raw: entry.subject,
    event_raw: entry.event,
    url: entry.url,
  };
}

function toActivity(site: Site, entry: Entry): Activity {
  return {
    id: idOf(entry.journalname, entry.ditemid),
    personId: entry.postername,
    profilePage: site.profilePage(entry.postername),
    time: new Date(entry.logtime * 1000).toISOString(),
    type: ActivityType.statusMessage,
    subject: entryToText(entry.subject_raw) || undefined,
    message: entryToText(entry.event_raw),
    link: entry.url || site.entryPage(entry.journalname, entry.ditemid),
  };
}

/** The number in an entry's address. It is unique only within a journal. */
function ditemidOf({ itemid, anum }: Pick<OwnEntry, 'itemid' | 'anum'>): number {
  return itemid * 256 + anum;
}

function idOf(journal: string, ditemid: number): string {
  return `${journal}-${ditemid}`;
}
