import { topic } from '../../../core/topics';
import type { Client } from '../api/connection';
import { hasCode, TOO_MANY_EVENTS } from '../api/faults';
import type { Appointment, Calendar } from './calendar';
import { idOf } from './events';
import { DAY_MS } from './times';

export const APPOINTMENTS = topic('event', 'appointments');

/** A stretch with fewer than this is followed by a longer one. The server's limit is 1,000. */
const FEW_APPOINTMENTS = 300;

export interface Stretch {
  from: number;
  days: number;
}

export interface AgendaPage {
  items: Appointment[];
  next?: Stretch;
}

/**
 * The appointments that start in one stretch of time, the soonest first. The server has no paging
 * and refuses a range with too many, so the stretch shrinks and grows to fit the calendar.
 */
export function agendaPage(
  client: Client,
  calendar: Calendar,
  stretch: Stretch,
  until: number,
): Promise<AgendaPage> {
  async function load({ from, days }: Stretch): Promise<AgendaPage> {
    const to = Math.min(from + days * DAY_MS, until);
    try {
      // With a margin, as the server places whole days and zero lengths by rules of its own.
      const found = await calendar.between(client, from - DAY_MS, to + DAY_MS);
      const items = found.filter(({ period }) => period.start >= from && period.start < to);
      const next = { from: to, days: found.length < FEW_APPOINTMENTS ? days * 3 : days };
      return { items: items.sort(soonestFirst), next: to < until ? next : undefined };
    } catch (error) {
      if (!hasCode(error, TOO_MANY_EVENTS) || days === 1) throw error;
      return load({ from, days: Math.ceil(days / 4) });
    }
  }
  const key = ['agenda', stretch.from, stretch.days, until];
  return client.remember(key, APPOINTMENTS, () => load(stretch));
}

function soonestFirst(a: Appointment, b: Appointment): number {
  return a.period.start - b.period.start || (idOf(a.ref) < idOf(b.ref) ? -1 : 1);
}
