import { OcsError } from '../../../core/errors';
import {
  type CalendarEvent,
  EVENT_CATEGORIES,
  type EventDraft,
} from '../../../core/services/event/port';
import type { Directory } from '../directory';
import { editFooter, splitFooter } from '../footer';
import { packId, unpackId } from '../ids';
import { timestampOf } from '../values';
import type { Appointment, AppointmentFields, AppointmentRef, Calendar, Period } from './calendar';
import { startsDay, withOffset } from './times';

const OTHER = '1000';
const SECOND_MS = 1000;

export function idOf({ folder, id, occurrence }: AppointmentRef): string {
  return occurrence ? packId(folder, id, occurrence) : packId(folder, id);
}

export function refOf(eventId: string): AppointmentRef {
  const [folder, id, occurrence, ...rest] = unpackId(eventId);
  if (!folder || !id || occurrence === '' || rest.length > 0) {
    throw new OcsError('notFound', 'There is no such event.');
  }
  return { folder, id, occurrence };
}

export function categoryIdOf({ categories }: Appointment): string {
  return categories.map(idOfCategory).find(Boolean) ?? OTHER;
}

/** Times get the offset of the user's own zone, so that each falls on the day that they see. */
export function toEvent(found: Appointment, zone: string, directory: Directory): CalendarEvent {
  const { description, footer } = splitFooter(found.note);
  return {
    id: idOf(found.ref),
    name: found.title ?? '',
    description,
    categoryName: EVENT_CATEGORIES[categoryIdOf(found)],
    start: withOffset(found.period.start, zone),
    end: withOffset(shownEnd(found.period), zone),
    user: directory.nameOf(found.creator),
    organizer: footer.organizer,
    location: found.location,
    city: footer.city,
    country: footer.country,
    latitude: numberIn(footer.latitude) ?? found.position?.lat,
    longitude: numberIn(footer.longitude) ?? found.position?.long,
    homepage: found.url ?? footer.homepage,
    phone: footer.tel,
    fax: footer.fax,
    email: footer.email,
    changed: timestampOf(found.changed),
    participants: found.participants,
  };
}

/** What to write for a new event, or for an edit of `old`. */
export function toFields(
  draft: EventDraft,
  { keepsUrlAndPosition }: Calendar,
  zone: string,
  old?: Appointment,
): AppointmentFields {
  const { organizer, city, country, phone: tel, fax, email, homepage } = draft;
  const { latitude: lat, longitude: long } = draft;
  const hasPosition = keepsUrlAndPosition && lat !== undefined && long !== undefined;
  const footer = {
    ...{ organizer, city, country, tel, fax, email },
    homepage: keepsUrlAndPosition && homepage !== undefined ? '' : homepage,
    latitude: hasPosition ? '' : lat?.toString(),
    longitude: hasPosition ? '' : long?.toString(),
  };
  const note = editFooter(old?.note, { description: draft.description, footer });
  const ownCategories = old?.categories.filter((name) => !idOfCategory(name)) ?? [];
  const category = draft.categoryId === OTHER ? undefined : EVENT_CATEGORIES[draft.categoryId];
  return {
    title: draft.name,
    note: note === (old?.note ?? '') ? undefined : note,
    location: draft.location,
    categories: category ? [...ownCategories, category] : ownCategories,
    url: keepsUrlAndPosition ? homepage : undefined,
    position: hasPosition ? { lat, long } : undefined,
    period: periodOf(draft, zone, old?.period),
  };
}

/** Gives nothing where the times stay as they are. */
function periodOf(draft: EventDraft, zone: string, old?: Period): Period | undefined {
  const start = draft.start ? Date.parse(draft.start) : old?.start;
  if (start === undefined) {
    throw new OcsError('missing', 'Open-Xchange needs the parameter startdate.');
  }
  const end = draft.end ? Date.parse(draft.end) : old ? shownEnd(old) : start;
  if (end < start) throw new OcsError('invalid', 'The event would end before it starts.');
  if (start === old?.start && end === shownEnd(old)) return undefined;

  const isWholeDays = startsDay(start, zone) && startsDay(end + SECOND_MS, zone);
  return { start, end: isWholeDays ? end + SECOND_MS : end, isWholeDays, zone: old?.zone };
}

/** Whole days end in their last second: a client that keeps only the day would add one. */
function shownEnd({ start, end, isWholeDays }: Period): number {
  return isWholeDays ? Math.max(end - SECOND_MS, start) : end;
}

function idOfCategory(name: string): string | undefined {
  const sought = name.toLowerCase();
  return Object.entries(EVENT_CATEGORIES).find(([, known]) => known.toLowerCase() === sought)?.[0];
}

function numberIn(text: string | undefined): number | undefined {
  return text && Number.isFinite(Number(text)) ? Number(text) : undefined;
}
