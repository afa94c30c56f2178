import {
  addAppointment,
  between,
  checked,
  checkStamp,
  clashes,
  type Details,
  find,
  notify,
  type Occurrence,
  save,
} from './appointments';
import { fromTime, toTime, zoneOf } from './clock';
import { assign, bodyOf, type Call, Fault, type Module, need } from './protocol';

const ACCOUNT = 'cal://0/';
const PLAIN_FIELDS = ['summary', 'description', 'location', 'categories', 'url', 'geo'];

function readTime(value: string) {
  const parts = /^(\d{4})(\d\d)(\d\d)(?:T(\d\d)(\d\d)(\d\d)Z?)?$/.exec(value);
  if (!parts) throw new Fault('SVL-0010', 'USER_INPUT');
  const [year, month, ...rest] = parts.slice(1).map((part) => Number(part ?? 0));
  return Date.UTC(year, month - 1, ...rest);
}

function writeTime(time: number) {
  return new Date(time).toISOString().replace(/[-:]|\.\d+Z/g, '');
}

function fromDateTime({ value, tzid }: { value: string; tzid?: string }) {
  const zone = value.endsWith('Z') ? 'UTC' : tzid;
  return { at: fromTime(readTime(value), zone ?? 'UTC'), zone, isAllDay: !value.includes('T') };
}

function toDateTime(at: number, { zone, isAllDay }: Details) {
  if (isAllDay) return { value: writeTime(at).slice(0, 8) };
  if (zone === 'UTC') return { value: `${writeTime(at)}Z` };
  return { value: writeTime(toTime(at, zone ?? 'UTC')), tzid: zone };
}

function changeIn(event) {
  const change: Partial<Details> = {};
  assign(change, event, PLAIN_FIELDS);
  if (!event.startDate) return change;

  const { at: start, zone, isAllDay } = fromDateTime(event.startDate);
  const end = fromDateTime(event.endDate ?? event.startDate);
  if (end.isAllDay !== isAllDay) throw new Fault('CAL-4229', 'USER_INPUT');
  return { ...change, start, end: end.at, zone, isAllDay };
}

function recurrenceIdOf({ position, plannedStart }: Occurrence) {
  return position && `${writeTime(plannedStart)}Z`;
}

function toEvent(call: Call, found: Occurrence) {
  const event = {
    ...Object.fromEntries(PLAIN_FIELDS.map((name) => [name, found[name]])),
    id: found.id,
    folder: ACCOUNT + found.owner.calendarFolder,
    seriesId: found.weeks && found.series.id,
    recurrenceId: recurrenceIdOf(found),
    startDate: toDateTime(found.start, found),
    endDate: toDateTime(found.end, found),
    createdBy: { entity: found.owner.id },
    lastModified: toTime(found.stamp, zoneOf(call)),
    attendees: [found.owner, ...found.guests].map(({ id }) => ({ entity: id })),
  };
  const fields = call.query.fields?.split(',');
  return fields ? Object.fromEntries(fields.map((name) => [name, event[name]])) : event;
}

function folderIn(ids: Call['query']) {
  const folder = need({ query: ids }, 'folder');
  if (!folder.startsWith(ACCOUNT)) throw new Fault('CAL-4060', 'USER_INPUT');
  return folder.slice(ACCOUNT.length);
}

function target(call: Call, ids = call.query) {
  const isWanted = (one: Occurrence) => recurrenceIdOf(one) === ids.recurrenceId;
  const id = need({ query: ids }, 'id');
  return find(call, folderIn(ids), id, ids.recurrenceId ? isWanted : undefined);
}

function sendsMail({ query }: Call) {
  return query.scheduling !== 'none';
}

export const chronos: Module = {
  'GET all'(call) {
    const [from, to] = ['rangeStart', 'rangeEnd'].map((name) => readTime(need(call, name)));
    const found = between(call, from, to, call.query.expand === 'true');
    return { data: found.map((one) => toEvent(call, one)) };
  },

  'GET get'(call) {
    const found = target(call);
    return { data: toEvent(call, found), timestamp: found.stamp };
  },

  'PUT new'(call) {
    const { state, user, query } = call;
    if (folderIn(query) !== user.calendarFolder) throw new Fault('CAL-4031', 'PERMISSION_DENIED');
    const details = checked(changeIn(bodyOf(call)));
    const conflicts = clashes(call, details, query.checkConflicts === 'true');
    if (conflicts.length > 0) return { data: { conflicts } };

    const added = addAppointment(state, user, details);
    if (sendsMail(call)) notify(state, added);
    const created = [toEvent(call, find(call, user.calendarFolder, added.id))];
    return { data: { created, updated: [], deleted: [] }, timestamp: added.stamp };
  },

  'PUT update'(call) {
    const old = target(call);
    checkStamp(old, need(call, 'timestamp'));
    const change = changeIn(bodyOf(call).event);
    const isSoftToo = call.query.checkConflicts === 'true';
    const conflicts = clashes(call, checked({ ...old, ...change }), isSoftToo);
    if (conflicts.length > 0) return { data: { conflicts } };

    save(call.state, old, change, sendsMail(call));
    const updated = [toEvent(call, target(call))];
    return { data: { created: [], updated, deleted: [] }, timestamp: old.series.stamp };
  },

  /** Each event has its own outcome, and a fault lies inside it. */
  'PUT delete'(call) {
    const timestamp = need(call, 'timestamp');
    const outcomes = bodyOf(call).events.map((ids) => {
      try {
        const old = target(call, ids);
        checkStamp(old, timestamp);
        save(call.state, old, null, sendsMail(call));
        return { ...ids, created: [], updated: [], deleted: [toEvent(call, old)] };
      } catch (error) {
        if (!(error instanceof Fault)) throw error;
        return { ...ids, error: error.fields(call) };
      }
    });
    return { data: outcomes };
  },
};
