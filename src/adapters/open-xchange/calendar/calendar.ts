import { OcsError } from '../../../core/errors';
import type { Client, Stamped } from '../api/connection';
import { id } from '../api/replies';

export interface AppointmentRef {
  folder: string;
  /** That of the series, where this is one of its occurrences. */
  id: string;
  occurrence?: string;
}

/** In true Unix milliseconds. Whole days run from midnight to midnight in the user's zone. */
export interface Period {
  start: number;
  /** Exclusive. */
  end: number;
  isWholeDays: boolean;
  /** The zone that the appointment was made in. */
  zone?: string;
}

export interface AppointmentFields {
  title?: string;
  note?: string;
  location?: string;
  categories: string[];
  url?: string;
  position?: { lat: number; long: number };
  period?: Period;
}

export interface Appointment extends AppointmentFields {
  ref: AppointmentRef;
  period: Period;
  creator?: string;
  changed?: number;
  participants?: number;
  /** Known to the older module alone. */
  hasGuests?: boolean;
}

/** One of the server's two calendar modules. No write sends mail. */
export interface Calendar {
  /** Whether it has fields for `url` and `position`. */
  keepsUrlAndPosition: boolean;
  /** Each occurrence that overlaps the range. */
  between: (client: Client, from: number, to: number) => Promise<Appointment[]>;
  get: (client: Client, ref: AppointmentRef) => Promise<Stamped<Appointment>>;
  create: (client: Client, fields: AppointmentFields) => Promise<AppointmentRef>;
  /** These two fail with `conflict` where the appointment has changed since it was `seen`. */
  update: (client: Client, seen: Stamped<Appointment>, fields: AppointmentFields) => Promise<void>;
  remove: (client: Client, seen: Stamped<Appointment>) => Promise<void>;
}

export function defaultFolder(client: Client): Promise<string> {
  return client.call({ module: 'config/folder/calendar' }, id);
}

/** A write that clashes with a booked room succeeds, lists the clashes and changes nothing. */
export function refuseClashes({ conflicts = [] }: { conflicts?: unknown[] }): void {
  if (conflicts.length > 0) {
    throw new OcsError('conflict', 'A resource is booked at that time, so nothing was written.');
  }
}
