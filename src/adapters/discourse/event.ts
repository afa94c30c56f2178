import { DateTime } from 'luxon';
import { isFailure, OcsError } from '../../core/errors';
import {
  type CalendarEvent,
  EVENT_CATEGORIES,
  type EventQuery,
  type EventService,
} from '../../core/services/event/port';
import { cutFromList } from '../shared/paging';
import { dataOf, type Schemas } from './api';
import type { Site, Visitor } from './site';
import { idOf } from './ids';

/** Discourse's events have no OCS category and no country. */
const CATEGORY = '1000';

export function eventService(site: Site): Pick<EventService, 'list' | 'get'> {
  return {
    async list(query, caller) {
      const events = await loadEvents(await site.visitor(caller), query.startAt);
      const matching = events
        .map((event) => eventOf(site, event))
        .filter((event) => matches(event, query))
        .sort(query.sort === 'alpha' ? byName : byStart);
      return cutFromList(matching, query);
    },

    async get({ id }, caller) {
      return eventOf(site, await loadEvent(await site.visitor(caller), id));
    },
  };
}

export function loadEvents(visitor: Visitor, firstDay?: string): Promise<Schemas['Event'][]> {
  // The day begins up to 14 hours earlier in an event's own time zone.
  const after = firstDay && DateTime.fromISO(firstDay, { zone: 'utc' }).minus({ days: 1 }).toISO();
  // Older versions know no `after`, and would send every event that ever was.
  const isPast = firstDay !== undefined && DateTime.fromISO(firstDay).diffNow('days').days < -1;
  const query = {
    include_details: 'true',
    after: after ?? undefined,
    include_expired: isPast || undefined,
  };
  return visitor.remember(['events', firstDay], [], async () => {
    const call = visitor.client().GET('/discourse-post-event/events.json', { params: { query } });
    const { events } = await dataOf(call, 'events').catch((error: unknown) => {
      if (!isFailure(error, 'notFound')) throw error;
      throw new OcsError('unsupported', 'Events are not turned on at this Discourse site.');
    });
    return events;
  });
}

export function loadEvent(visitor: Visitor, id: string): Promise<Schemas['Event']> {
  const params = { path: { id: idOf('event', id) } };
  return visitor.remember(['event', id], [], async () => {
    const call = visitor.client().GET('/discourse-post-event/events/{id}.json', { params });
    return (await dataOf(call, 'event')).event;
  });
}

function eventOf(site: Site, event: Schemas['Event']): CalendarEvent {
  return {
    id: String(event.id),
    name: event.name?.trim() ? event.name : event.post.topic.title,
    description: event.description ?? undefined,
    categoryName: EVENT_CATEGORIES[CATEGORY],
    start: localTime(event.starts_at, event.timezone),
    end: localTime(event.ends_at, event.timezone),
    user: event.creator?.username,
    location: event.location ?? undefined,
    homepage: event.url ?? undefined,
    participants: event.stats?.going,
    detailPage: site.topicPage(event.post.topic.id),
  };
}

/** Times come in UTC, with an offset, without one, or as a day alone. */
function localTime(time: string | null | undefined, zone?: string | null): string | undefined {
  if (!time) return undefined;
  const local = DateTime.fromISO(time, { zone: zone ?? 'utc' });
  const known = local.isValid ? local : DateTime.fromISO(time, { zone: 'utc' });
  return known.toISO({ suppressMilliseconds: true }) ?? undefined;
}

function matches(event: CalendarEvent, query: EventQuery): boolean {
  const { categoryId = CATEGORY, country, startAt = '', search = '' } = query;
  const text = `${event.name} ${event.description ?? ''}`.toLowerCase();
  const words = search.toLowerCase().split(/\s+/);
  return (
    categoryId === CATEGORY &&
    !country &&
    (event.start ?? '') >= startAt &&
    words.every((word) => text.includes(word))
  );
}

function byName(one: CalendarEvent, other: CalendarEvent): number {
  return one.name.localeCompare(other.name, 'en');
}

function byStart(one: CalendarEvent, other: CalendarEvent): number {
  return (Date.parse(one.start ?? '') || 0) - (Date.parse(other.start ?? '') || 0);
}
