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
import { DAY_MS, fromTime, toTime, zoneOf } from './clock';
import { assign, bodyOf, type Call, Fault, type Module, need, rows } from './protocol';

// The module as App Suite 8 still has it or, in the form `calendar`, as the old text describes it.

const COLUMNS = {
  1: 'id',
  2: 'created_by',
  5: 'last_modified',
  20: 'folder_id',
  100: 'categories',
  200: 'title',
  201: 'start_date',
  202: 'end_date',
  203: 'note',
  206: 'recurrence_id',
  207: 'recurrence_position',
  220: 'participants',
  400: 'location',
  401: 'full_time',
};

function isOld({ state }: Call) {
  return state.form === 'calendar';
}

/** The old text knows no parameter `timezone`. */
function zoneOfTimes(call: Call) {
  return isOld(call) ? call.user.timezone : zoneOf(call);
}

function toRecord(call: Call, found: Occurrence) {
  const zone = zoneOfTimes(call);
  const timeOf = (at: number) => (found.isAllDay ? at : toTime(at, zone));
  return {
    id: found.id,
    created_by: found.owner.id,
    last_modified: toTime(found.stamp, zone),
    folder_id: found.owner.calendarFolder,
    categories: isOld(call) ? found.categories : found.categories?.join(','),
    title: found.summary,
    start_date: timeOf(found.start),
    end_date: timeOf(found.end),
    note: found.description,
    recurrence_id: found.weeks && Number(found.series.id),
    recurrence_position: found.position,
    participants: [found.owner, ...found.guests].map(({ id }) => ({ id, type: 1 })),
    location: found.location,
    full_time: Boolean(found.isAllDay),
  };
}

function changeIn(call: Call) {
  const { title, note, location, categories, full_time, start_date, end_date } = bodyOf(call);
  const sent = { summary: title, description: note, location };
  const change: Partial<Details> = {};
  assign(change, JSON.parse(JSON.stringify(sent)), Object.keys(sent));
  if (categories !== undefined) change.categories = String(categories).split(',').filter(Boolean);
  if (start_date === undefined) return change;

  const [start, end] = [start_date, end_date].map((time) =>
    full_time ? dateIn(time) : fromTime(time, zoneOfTimes(call)),
  );
  const zone = full_time ? undefined : call.user.timezone;
  return { ...change, start, end, zone, isAllDay: full_time };
}

function dateIn(value: string | number) {
  if (Number(value) % DAY_MS !== 0) throw new Fault('SVL-0010', 'USER_INPUT');
  return Number(value);
}

function target(call: Call, ids: Call['query'], position: unknown) {
  const isWanted = (one: Occurrence) => one.position === Number(position);
  const [folder, id] = ['folder', 'id'].map((name) => String(need({ query: ids }, name)));
  return find(call, folder, id, Number(position) > 0 ? isWanted : undefined);
}

export const calendar: Module = {
  'GET all'(call) {
    const found = between(call, dateIn(need(call, 'start')), dateIn(need(call, 'end')), true);
    const records = found.map((one) => toRecord(call, one));
    return { data: rows(call, COLUMNS, records) };
  },

  'GET get'(call) {
    const found = target(call, call.query, call.query.recurrence_position);
    const record = toRecord(call, found);
    return { data: isOld(call) ? { ...record, id: undefined } : record, timestamp: found.stamp };
  },

  'PUT new'(call) {
    const { folder_id, ignore_conflicts, notification } = bodyOf(call);
    if (String(folder_id) !== call.user.calendarFolder) {
      throw new Fault('CAL-4031', 'PERMISSION_DENIED');
    }
    const details = checked(changeIn(call));
    const conflicts = clashes(call, details, !ignore_conflicts);
    if (conflicts.length > 0) return { data: { conflicts } };

    const added = addAppointment(call.state, call.user, details);
    if (notification !== false) notify(call.state, added);
    return { data: isOld(call) ? added.id : { id: added.id }, timestamp: added.stamp };
  },

  'PUT update'(call) {
    const { recurrence_position, ignore_conflicts, notification } = bodyOf(call);
    const old = target(call, call.query, recurrence_position);
    checkStamp(old, need(call, 'timestamp'));
    const change = changeIn(call);
    const conflicts = clashes(call, checked({ ...old, ...change }), !ignore_conflicts);
    if (conflicts.length > 0) return { data: { conflicts } };

    save(call.state, old, change, notification !== false);
    return { data: isOld(call) ? undefined : { id: old.id }, timestamp: old.series.stamp };
  },

  /** Nothing keeps it from telling the guests. The old form lists what it left for having changed. */
  'PUT delete'(call) {
    const left = [bodyOf(call)].flat().filter((ids) => {
      const old = target(call, ids, ids.pos ?? ids.recurrence_position);
      if (isOld(call) && old.stamp > Number(need(call, 'timestamp'))) return true;
      checkStamp(old, need(call, 'timestamp'));
      save(call.state, old, null, false);
      notify(call.state, old, false);
      return false;
    });
    return { data: left };
  },
};
