import type { CalendarEvent, EventQuery, EventService } from '../../../core/services/event/port';
import { type CursorPages, cutFromCursor, cutFromList, readAll } from '../../shared/paging';
import type { Client, Connection } from '../api/connection';
import { hasCode, UNKNOWN_MODULE } from '../api/faults';
import { Directory } from '../directory';
import { alphabetically, mentions } from '../values';
import { agendaPage, APPOINTMENTS, type Stretch } from './agenda';
import type { Calendar } from './calendar';
import { chronos } from './chronos';
import { categoryIdOf, idOf, refOf, toEvent, toFields } from './events';
import { LegacyCalendar } from './legacy';
import { DAY_MS, dayOf, fromWallTime } from './times';

const LAST_INSTANT = Date.UTC(9999, 11, 29);

export interface CalendarSettings {
  calendar: 'auto' | 'chronos' | 'calendar';
  /** How far ahead a list looks, in milliseconds. A series can be endless. */
  horizon: number;
}

export function eventService(connection: Connection, settings: CalendarSettings): EventService {
  const calendarFor = calendarChoice(settings.calendar);
  return {
    async list(query, caller) {
      const client = await connection.as(caller);
      const events = await agenda(client, await calendarFor(client), query, settings.horizon);
      if (query.sort === 'new') return cutFromCursor(events, query);

      const all = await readAll(events);
      all.sort((a, b) => alphabetically(a.name, b.name));
      return cutFromList(all, query);
    },

    async get({ id }, caller) {
      const client = await connection.as(caller);
      const ref = refOf(id);
      const { data } = await (await calendarFor(client)).get(client, ref);
      return toEvent(data, client.me.zone, await Directory.of(client));
    },

    async add(draft, caller) {
      const client = await connection.as(caller);
      const calendar = await calendarFor(client);
      const ref = await calendar.create(client, toFields(draft, calendar, client.me.zone));
      await client.changed(APPOINTMENTS);
      return { id: idOf(ref) };
    },

    async edit({ id, ...draft }, caller) {
      const client = await connection.as(caller);
      const calendar = await calendarFor(client);
      const seen = await calendar.get(client, refOf(id));
      await calendar.update(client, seen, toFields(draft, calendar, client.me.zone, seen.data));
      await client.changed(APPOINTMENTS);
    },

    async remove({ id }, caller) {
      const client = await connection.as(caller);
      const calendar = await calendarFor(client);
      await calendar.remove(client, await calendar.get(client, refOf(id)));
      await client.changed(APPOINTMENTS);
    },
  };
}

function calendarChoice(
  setting: CalendarSettings['calendar'],
): (client: Client) => Promise<Calendar> {
  const legacy = new LegacyCalendar();
  let chosen = { auto: undefined, chronos, calendar: legacy }[setting];
  return async (client) => (chosen ??= (await hasChronos(client)) ? chronos : legacy);
}

async function hasChronos(client: Client): Promise<boolean> {
  try {
    await chronos.between(client, 0, DAY_MS);
    return true;
  } catch (error) {
    if (hasCode(error, ...UNKNOWN_MODULE)) return false;
    throw error;
  }
}

/** The events that match, from `startAt` or today. */
async function agenda(
  client: Client,
  calendar: Calendar,
  { startAt, categoryId, country, search }: EventQuery,
  horizon: number,
): Promise<CursorPages<CalendarEvent, Stretch>> {
  const { zone } = client.me;
  const today = fromWallTime(dayOf(Date.now(), zone), zone);
  const from = Math.min(startAt ? fromWallTime(Date.parse(startAt), zone) : today, LAST_INSTANT);
  const until = Math.min(Math.max(from, today) + horizon, LAST_INSTANT);
  const whole = { from, days: Math.max(Math.ceil((until - from) / DAY_MS), 1) };
  const directory = await Directory.of(client);
  return {
    async load(stretch = whole) {
      const { items, next } = await agendaPage(client, calendar, stretch, until);
      const events = items
        .filter((found) => !categoryId || categoryIdOf(found) === categoryId)
        .map((found) => toEvent(found, zone, directory))
        .filter((event) => mentions(search, event.name, event.description))
        .filter((event) => !country || event.country?.toLowerCase() === country.toLowerCase());
      return { items: events, next };
    },
  };
}
