import { DAY_MS, fromTime, toTime } from './clock';
import { type Call, Fault } from './protocol';
import type { State, User } from './state';

// The calendar that both modules show.

const MAX_EVENT_RESULTS = 1000;
const WEEK_MS = 7 * DAY_MS;

export interface Details {
  summary?: string;
  description?: string;
  location?: string;
  categories?: string[];
  url?: string;
  geo?: { lat: number; long: number };
  /** True instants, but clock readings where there is no `zone`. The end is exclusive. */
  start: number;
  end: number;
  zone?: string;
  isAllDay?: boolean;
}

export interface Appointment extends Details {
  id: string;
  owner: User;
  stamp: number;
  guests: User[];
  /** Makes it a weekly series of so many occurrences. */
  weeks?: number;
  /** By position, from 1. A deleted occurrence is `null`. */
  exceptions: Record<number, (Details & { id: string }) | null>;
  /** Its room is booked by somebody else from this instant on. */
  roomTakenFrom?: number;
}

export interface Occurrence extends Appointment {
  series: Appointment;
  position?: number;
  plannedStart: number;
}

export function addAppointment(state: State, owner: User, details: Details & Partial<Appointment>) {
  const appointment: Appointment = {
    ...{ id: String(state.nextId()), owner, stamp: state.nextStamp(), guests: [], exceptions: {} },
    ...details,
  };
  state.appointments.push(appointment);
  return appointment;
}

/** A series keeps its clock time in its own zone. */
function occurrencesOf(series: Appointment): Occurrence[] {
  const { start, end, weeks, exceptions, zone = 'UTC' } = series;
  if (!weeks) return [{ ...series, series, plannedStart: start }];

  return Array.from({ length: weeks }, (_, week) => {
    const plannedStart = fromTime(toTime(start, zone) + week * WEEK_MS, zone);
    const times = { plannedStart, start: plannedStart, end: plannedStart + end - start };
    return { ...series, ...times, ...exceptions[week + 1], series, position: week + 1 };
  }).filter(({ position }) => exceptions[position] !== null);
}

export function between({ state, user }: Call, from: number, to: number, expand: boolean) {
  const found = state.appointments
    .filter(({ owner }) => owner === user)
    .flatMap((series) => (expand ? occurrencesOf(series) : [whole(series)]))
    .filter(({ start, end }) => start < to && end > from);
  if (found.length > MAX_EVENT_RESULTS) throw new Fault('CAL-5072', 'USER_INPUT');
  return found;
}

function whole(series: Appointment): Occurrence {
  return { ...series, series, plannedStart: series.start };
}

/** Without `isWanted`, the whole series. */
export function find(
  { state, user }: Call,
  folder: string,
  id: string,
  isWanted?: (occurrence: Occurrence) => boolean,
) {
  if (folder !== user.calendarFolder) throw new Fault('CAL-4030', 'PERMISSION_DENIED');
  const series = state.appointments.find((one) => one.id === id && one.owner === user);
  if (!series) throw new Fault('CAL-4040', 'USER_INPUT');

  const found = isWanted ? occurrencesOf(series).find(isWanted) : whole(series);
  if (!found) throw new Fault('CAL-4042', 'USER_INPUT');
  return found;
}

export function checked<T extends Partial<Details>>(details: T) {
  if (details.start === undefined) throw new Fault('CAL-4220', 'USER_INPUT');
  if (details.end < details.start) throw new Fault('CAL-4221', 'USER_INPUT');
  return details as T & Details;
}

export function checkStamp({ stamp }: Occurrence, timestamp: string) {
  if (stamp > Number(timestamp)) throw new Fault('CAL-4120', 'CONFLICT');
}

/** A booked room always clashes, and another appointment unless the caller says to ignore it. */
export function clashes(call: Call, wanted: Partial<Occurrence>, isSoftToo: boolean) {
  if (wanted.end > wanted.roomTakenFrom) return [{ hard_conflict: true }];
  const others = isSoftToo ? between(call, wanted.start, wanted.end, true) : [];
  return others.filter(({ series }) => series !== wanted.series).map(() => ({}));
}

/** `null` deletes. */
export function save(state: State, old: Occurrence, change: object | null, sendsMail: boolean) {
  const { series, position } = old;
  if (position) {
    const id = String(state.nextId());
    const { start, end } = old;
    series.exceptions[position] = change && {
      ...{ id, start, end, ...series.exceptions[position] },
      ...change,
    };
  } else if (change) Object.assign(series, change);
  else state.appointments.splice(state.appointments.indexOf(series), 1);

  series.stamp = state.nextStamp();
  if (sendsMail) notify(state, series);
}

/** The owner gets a notice too, as users can ask for. */
export function notify(state: State, { owner, guests, summary = '' }: Appointment, toOwner = true) {
  const recipients = toOwner ? [owner, ...guests] : guests;
  state.outbox.push(...recipients.map(({ email1 }) => ({ to: email1, subject: summary })));
}
