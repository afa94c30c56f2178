import { IANAZone } from 'luxon';
import { z } from 'zod';
import { Fault, faultFields } from '../api/faults';
import { id, maybe, notUnderstood, number, text } from '../api/replies';
import {
  type Appointment,
  type AppointmentFields,
  type Calendar,
  defaultFolder,
  type Period,
  refuseClashes,
} from './calendar';
import { dayOf, fromWallTime, isRepeated, toWallTime } from './times';

const DATE_TIME = /^(\d{4})(\d\d)(\d\d)(?:T(\d\d)(\d\d)(\d\d)Z?)?$/;
const NO_MAIL = { scheduling: 'none' };

const dateTime = z.object({ value: z.string().regex(DATE_TIME), tzid: text });

const event = z.object({
  id,
  folder: id,
  seriesId: maybe(id),
  recurrenceId: text,
  summary: text,
  description: text,
  location: text,
  categories: maybe(z.array(z.string())),
  url: text,
  geo: maybe(z.object({ lat: z.number(), long: z.number() })),
  startDate: dateTime,
  endDate: maybe(dateTime),
  createdBy: maybe(z.object({ entity: maybe(id) })),
  lastModified: number,
  attendees: maybe(z.array(z.unknown())),
});

const outcome = z.object({
  created: maybe(z.array(z.object({ id, folder: maybe(id) }))),
  conflicts: maybe(z.array(z.unknown())),
  error: maybe(faultFields),
});

const FIELDS = Object.keys(event.shape).join(',');

type DateTime = z.output<typeof dateTime>;

/** The module of App Suite 7.10 and later. */
export const chronos: Calendar = {
  keepsUrlAndPosition: true,

  async between(client, from, to) {
    const range = { rangeStart: `${compact(from)}Z`, rangeEnd: `${compact(to)}Z` };
    const query = { ...range, expand: true, fields: FIELDS };
    const events = await client.call({ module: 'chronos', action: 'all', query }, z.array(event));
    return events.map((found) => toAppointment(found, client.me.zone));
  },

  async get(client, { folder, id, occurrence }) {
    const query = { folder, id, recurrenceId: occurrence };
    const seen = await client.callForEdit({ module: 'chronos', action: 'get', query }, event);
    return { ...seen, data: toAppointment(seen.data, client.me.zone) };
  },

  async create(client, fields) {
    const folder = `cal://0/${await defaultFolder(client)}`;
    const query = { folder, checkConflicts: false, ...NO_MAIL };
    const json = toEvent(fields, client.me.zone);
    const result = await client.call({ module: 'chronos', action: 'new', query, json }, outcome);
    refuseClashes(result);

    const [created] = result.created ?? [];
    if (!created) throw notUnderstood();
    return { folder: created.folder ?? folder, id: created.id };
  },

  async update(client, { data: { ref }, timestamp }, fields) {
    const target = { folder: ref.folder, id: ref.id, recurrenceId: ref.occurrence };
    const query = { ...target, timestamp, checkConflicts: false, ...NO_MAIL };
    const json = { event: toEvent(fields, client.me.zone) };
    refuseClashes(await client.call({ module: 'chronos', action: 'update', query, json }, outcome));
  },

  async remove(client, { data: { ref }, timestamp }) {
    const json = { events: [{ folder: ref.folder, id: ref.id, recurrenceId: ref.occurrence }] };
    const call = { module: 'chronos', action: 'delete', query: { timestamp, ...NO_MAIL }, json };
    const [result] = await client.call(call, z.array(outcome));
    if (result?.error) throw new Fault(result.error);
  },
};

function toAppointment(found: z.output<typeof event>, userZone: string): Appointment {
  const { startDate, endDate = startDate, recurrenceId } = found;
  const id = recurrenceId ? (found.seriesId ?? found.id) : found.id;
  return {
    ref: { folder: found.folder, id, occurrence: recurrenceId },
    title: found.summary,
    note: found.description,
    location: found.location,
    categories: found.categories ?? [],
    url: found.url,
    position: found.geo,
    period: {
      start: instantOf(startDate, userZone),
      end: instantOf(endDate, userZone),
      isWholeDays: !startDate.value.includes('T'),
      zone: zoneOf(startDate),
    },
    creator: found.createdBy?.entity,
    changed: found.lastModified,
    participants: found.attendees?.length,
  };
}

function toEvent({ period, ...fields }: AppointmentFields, userZone: string): object {
  return {
    summary: fields.title,
    description: fields.note,
    location: fields.location,
    categories: fields.categories,
    url: fields.url,
    geo: fields.position,
    startDate: period && toDateTime(period.start, period, userZone),
    endDate: period && toDateTime(period.end, period, userZone),
  };
}

function zoneOf({ value, tzid }: DateTime): string | undefined {
  if (value.endsWith('Z')) return 'UTC';
  return tzid && IANAZone.create(tzid).isValid ? tzid : undefined;
}

/** A date, and a time without a zone, are in whatever zone the user is. */
function instantOf(time: DateTime, userZone: string): number {
  const [, year, month, day, hour = '00', minute = '00', second = '00'] =
    DATE_TIME.exec(time.value) ?? [];
  const date = [year, month, day].join('-');
  const wallTime = Date.parse(`${date}T${hour}:${minute}:${second}Z`);
  return fromWallTime(wallTime, zoneOf(time) ?? userZone);
}

function toDateTime(instant: number, period: Period, userZone: string): DateTime {
  if (period.isWholeDays) return { value: compact(dayOf(instant, userZone)).slice(0, 8) };

  const zone = period.zone ?? userZone;
  // A local time cannot tell the two halves of a repeated hour apart.
  if (zone === 'UTC' || isRepeated(instant, zone)) return { value: `${compact(instant)}Z` };
  return { value: compact(toWallTime(instant, zone)), tzid: zone };
}

/** As `20270708T220000`. */
function compact(time: number): string {
  return new Date(time).toISOString().slice(0, 19).replace(/[-:]/g, '');
}
