import type { ById, Call, Created, OpenRecord, Page, Paging, Timestamp, UserCall } from '../common';

export interface EventService {
  list: Call<EventQuery, Page<CalendarEvent>>;
  get: Call<ById, CalendarEvent>;
  add: UserCall<EventDraft, Created>;
  edit: UserCall<ById & EventDraft>;
  remove: UserCall<ById>;
}

/** The names of the categories of OCS 1.6, by id. */
export const EVENT_CATEGORIES: Readonly<Record<string, string>> = {
  10: 'Party',
  15: 'User Group',
  20: 'Conference',
  25: 'Developer Meeting',
  50: 'Install Party',
  1000: 'other',
};

export interface EventQuery extends Paging {
  categoryId?: string;
  country?: string;
  /** The earliest day on which an event may start, as `YYYY-MM-DD`. */
  startAt?: string;
  search?: string;
  /** `new` is by start, the soonest first. */
  sort: 'new' | 'alpha';
}

export interface EventDetails {
  name: string;
  description?: string;
  /** Both are sent with the offset given here, as Attica keeps only the day. */
  start?: Timestamp;
  end?: Timestamp;
  organizer?: string;
  location?: string;
  city?: string;
  country?: string;
  latitude?: number;
  longitude?: number;
  homepage?: string;
  phone?: string;
  fax?: string;
  email?: string;
}

/** In an edit, what is unset stays as it is, and an empty text clears the field. */
export interface EventDraft extends EventDetails {
  categoryId: string;
}

export interface CalendarEvent extends EventDetails, OpenRecord {
  id: string;
  categoryName?: string;
  user?: string;
  changed?: Timestamp;
  comments?: number;
  participants?: number;
  detailPage?: string;
}
