import { z } from 'zod';
import { OcsError } from '../../../core/errors';
import type { Client, Stamped } from '../api/connection';
import { changedMeanwhile } from '../api/faults';
import { id, maybe, notUnderstood, number, table, text } from '../api/replies';
import {
  type Appointment,
  type AppointmentFields,
  type AppointmentRef,
  type Calendar,
  defaultFolder,
  refuseClashes,
} from './calendar';
import { DAY_MS, dayOf, fromWallTime, toWallTime } from './times';

const USER_PARTICIPANT = 1;

const details = z.object({
  created_by: maybe(id),
  last_modified: number,
  categories: maybe(z.union([z.array(z.string()), z.string().transform((all) => all.split(','))])),
  title: text,
  start_date: z.number(),
  end_date: z.number(),
  note: text,
  participants: maybe(z.array(z.object({ id: maybe(id), type: number }))),
  location: text,
  full_time: maybe(z.boolean()),
});

const APPOINTMENTS = table(
  details.extend({ id, folder_id: id, recurrence_id: maybe(id), recurrence_position: number }),
  {
    id: 1,
    created_by: 2,
    last_modified: 5,
    folder_id: 20,
    categories: 100,
    title: 200,
    start_date: 201,
    end_date: 202,
    note: 203,
    recurrence_id: 206,
    recurrence_position: 207,
    participants: 220,
    location: 400,
    full_time: 401,
  },
);

/** The oldest servers answer `new` with a bare id, and `update` with nothing. */
const outcome = z.union([
  id.transform((created) => ({ id: created, conflicts: [] })),
  z.object({ id: maybe(id), conflicts: maybe(z.array(z.unknown())) }).prefault({}),
]);

type Details = z.output<typeof details>;

/** The `calendar` module, whose times are wall times: in UTC if the server obeys `timezone`. */
export class LegacyCalendar implements Calendar {
  readonly keepsUrlAndPosition = false;
  private obeysTimezone: boolean | undefined;

  async between(client: Client, from: number, to: number): Promise<Appointment[]> {
    const query = { start: dayOf(from, 'UTC'), end: dayOf(to, 'UTC') + DAY_MS };
    const rows = await client.list({ module: 'calendar', action: 'all', query }, APPOINTMENTS);
    const found = rows.map(({ id, folder_id, recurrence_id, recurrence_position, ...rest }) => {
      const ref: AppointmentRef = recurrence_position
        ? { folder: folder_id, id: recurrence_id ?? id, occurrence: String(recurrence_position) }
        : { folder: folder_id, id };
      return { ref, rest };
    });
    if (!found[0]) return [];

    const zone = await this.zoneOfTimes(client, found[0].ref);
    return found.map(({ ref, rest }) => toAppointment(ref, rest, zone, client));
  }

  async get(client: Client, ref: AppointmentRef): Promise<Stamped<Appointment>> {
    const seen = await read(client, ref);
    const zone = await this.zoneOfTimes(client, ref);
    return { ...seen, data: toAppointment(ref, seen.data, zone, client) };
  }

  async create(client: Client, fields: AppointmentFields): Promise<AppointmentRef> {
    const folder = await defaultFolder(client);
    const assumed = this.obeysTimezone === false ? client.me.zone : 'UTC';
    const json = { folder_id: folder, ...toRecord(fields, assumed, client) };
    const result = await client.call({ module: 'calendar', action: 'new', json }, outcome);
    refuseClashes(result);
    if (!result.id) throw notUnderstood();

    const ref = { folder, id: result.id };
    if ((await this.zoneOfTimes(client, ref)) !== assumed) await this.rewrite(client, ref, fields);
    return ref;
  }

  async update(
    client: Client,
    { data: { ref }, timestamp }: Stamped<Appointment>,
    fields: AppointmentFields,
  ): Promise<void> {
    const query = { id: ref.id, folder: ref.folder, timestamp };
    const json = {
      ...toRecord(fields, await this.zoneOfTimes(client, ref), client),
      ...(ref.occurrence && { recurrence_id: Number(ref.id) }),
      recurrence_position: positionOf(ref),
    };
    refuseClashes(
      await client.call({ module: 'calendar', action: 'update', query, json }, outcome),
    );
  }

  async remove(client: Client, { data, timestamp }: Stamped<Appointment>): Promise<void> {
    if (data.hasGuests) {
      throw new OcsError(
        'forbidden',
        'This server would mail the other participants. Delete the event in Open-Xchange itself.',
      );
    }
    const json = [{ id: data.ref.id, folder: data.ref.folder, pos: positionOf(data.ref) }];
    const call = { module: 'calendar', action: 'delete', query: { timestamp }, json };
    const left = await client.call(call, maybe(z.array(z.unknown())));
    if (left?.length) throw changedMeanwhile();
  }

  /** Puts right an appointment that was made before the server's zone was known, or removes it. */
  private async rewrite(
    client: Client,
    ref: AppointmentRef,
    fields: AppointmentFields,
  ): Promise<void> {
    const seen = await this.get(client, ref);
    await this.update(client, seen, fields).catch(async (error: unknown) => {
      await this.remove(client, seen);
      throw error;
    });
  }

  /** The oldest servers know no `timezone`. Reading one appointment in two zones shows which. */
  private async zoneOfTimes(client: Client, sample: AppointmentRef): Promise<string> {
    if (client.me.zone === 'UTC') return 'UTC';

    if (this.obeysTimezone === undefined) {
      const here = await read(client, sample);
      const there = await read(client, sample, 'Asia/Tokyo');
      if (here.timestamp !== there.timestamp) throw changedMeanwhile();
      this.obeysTimezone =
        here.data.start_date !== there.data.start_date ||
        here.data.last_modified !== there.data.last_modified;
    }
    return this.obeysTimezone ? 'UTC' : client.me.zone;
  }
}

function read(client: Client, ref: AppointmentRef, timezone = 'UTC'): Promise<Stamped<Details>> {
  const query = { id: ref.id, folder: ref.folder, recurrence_position: positionOf(ref), timezone };
  return client.callForEdit({ module: 'calendar', action: 'get', query }, details);
}

function positionOf({ occurrence }: AppointmentRef): number | undefined {
  if (occurrence === undefined) return undefined;
  // The server takes what is no position for the whole series.
  if (!/^[1-9]\d{0,8}$/.test(occurrence)) throw new OcsError('notFound', 'There is no such event.');
  return Number(occurrence);
}

function toAppointment(
  ref: AppointmentRef,
  found: Details,
  zone: string,
  { me }: Client,
): Appointment {
  const { full_time: isWholeDays = false, last_modified: changed, participants } = found;
  const instantOf = (time: number): number => fromWallTime(time, isWholeDays ? me.zone : zone);
  return {
    ref,
    title: found.title,
    note: found.note,
    location: found.location,
    categories: found.categories?.map((name) => name.trim()) ?? [],
    period: { start: instantOf(found.start_date), end: instantOf(found.end_date), isWholeDays },
    creator: found.created_by,
    changed: changed && fromWallTime(changed, zone),
    participants: participants?.length,
    hasGuests: participants?.some(({ id, type }) => type !== USER_PARTICIPANT || id !== me.number),
  };
}

function toRecord({ period, ...fields }: AppointmentFields, zone: string, { me }: Client): object {
  const timeOf = (instant: number): number =>
    period?.isWholeDays ? dayOf(instant, me.zone) : exactWallTime(instant, zone);
  return {
    title: fields.title,
    note: fields.note,
    location: fields.location,
    categories: fields.categories.join(','),
    full_time: period?.isWholeDays,
    start_date: period && timeOf(period.start),
    end_date: period && timeOf(period.end),
    notification: false,
    ignore_conflicts: true,
  };
}

function exactWallTime(instant: number, zone: string): number {
  const wallTime = toWallTime(instant, zone);
  if (fromWallTime(wallTime, zone) === instant) return wallTime;
  throw new OcsError(
    'invalid',
    'Clocks show that time twice in your time zone, and this server can keep only the first.',
  );
}
