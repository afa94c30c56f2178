import { OcsError } from '../../../core/errors';
import type { OwnEntry } from '../api/methods';
import type { Account } from '../api/site';
import type { Arguments } from '../api/xml-rpc';

// The most that `getevents` gives for each way of selecting.
const MAX_LATEST = 50;
const MAX_OF_A_DAY = 200;
const MAX_BY_ID = 100;
const MAX_ID_RANGES = 30;

export interface Stretch {
  /** The latest first, by the date that the author gave. */
  entries: OwnEntry[];
  /** Where the next stretch starts. Unset at the journal's end. */
  before?: string;
}

/**
 * Reads the caller's entries that are dated before a time. Dates go by the minute, and a reply may
 * end among entries that share one, so a stretch holds either all entries of a date or none.
 * `syncitems` is never used: Dreamwidth refuses the third equal call in an hour.
 */
export async function readJournal(account: Account, before?: string): Promise<Stretch> {
  const latest = await select(account, {
    selecttype: 'lastn',
    howmany: MAX_LATEST,
    beforedate: before,
  });
  const last = latest[MAX_LATEST - 1];
  if (!last) return { entries: latest };

  const whole = latest.filter(({ eventtime }) => eventtime > last.eventtime);
  const entries = whole.length > 0 ? whole : await allDated(account, last.eventtime, latest);
  return { entries, before: entries.at(-1)?.eventtime };
}

export async function countEntries(account: Account): Promise<number> {
  const { daycounts } = await account.call('getdaycounts');
  return daycounts.reduce((sum, { count }) => sum + count, 0);
}

async function allDated(account: Account, date: string, known: OwnEntry[]): Promise<OwnEntry[]> {
  const [year, month, day] = date.split(/[- ]/).map(Number);
  const ofTheDay = await select(account, { selecttype: 'day', year, month, day });
  const dated = ofTheDay.filter(({ eventtime }) => eventtime === date);
  return ofTheDay.length < MAX_OF_A_DAY ? dated : searchByIds(account, date, [...known, ...dated]);
}

/** So many entries of one day come from an import, which gives them neighbouring ids. */
async function searchByIds(account: Account, date: string, known: OwnEntry[]): Promise<OwnEntry[]> {
  const ranges = new Set(known.map(({ itemid }) => Math.floor((itemid - 1) / MAX_BY_ID)));
  const found: OwnEntry[] = [];
  for (const range of ranges) {
    if (ranges.size > MAX_ID_RANGES) {
      throw new OcsError('tooLarge', 'Too many entries of this journal share one date.');
    }
    const ids = Array.from({ length: MAX_BY_ID }, (_, index) => range * MAX_BY_ID + index + 1);
    const entries = await select(account, { selecttype: 'multiple', itemids: ids.join(',') });
    const dated = entries.filter(({ eventtime }) => eventtime === date);
    found.push(...dated);
    if (dated.length > 0) ranges.add(range + 1).add(Math.max(range - 1, 0));
  }
  return found.sort(latestFirst);
}

async function select(account: Account, selection: Arguments): Promise<OwnEntry[]> {
  const form = { noprops: 1, notags: 1, lineendings: 'unix' };
  const { events } = await account.call('getevents', { ...selection, ...form });
  return events.sort(latestFirst);
}

function latestFirst(one: OwnEntry, other: OwnEntry): number {
  return other.eventtime.localeCompare(one.eventtime) || other.itemid - one.itemid;
}
