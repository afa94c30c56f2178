import { type Selectable, type SelectQueryBuilder, sql } from 'kysely';
import type { User } from '../../core/caller';
import { OcsError } from '../../core/errors';
import { ActivityType } from '../../core/services/activity/port';
import { activityFeeds } from '../../core/services/activity/topics';
import { commentsOn } from '../../core/services/comments/topics';
import {
  type CalendarEvent,
  EVENT_CATEGORIES,
  type EventDetails,
  type EventDraft,
  type EventService,
} from '../../core/services/event/port';
import type { Db, Tables } from '../../storage';
import { findPerson } from '../../storage/people';
import { containsWords, rowId, searchText, sortKey } from '../../storage/queries';
import { isAdministrator } from './accounts/rights';
import { recordActivity } from './activity/record';
import { commentCount } from './comments/count';
import type { Community } from './community-context';
import { spendAllowance } from './limits';
import { userIdOf } from './people/directory';
import { filled, noSuch, pageOf, timestamp } from './rows';

type StoredEvent = Selectable<Tables['events']>;
type EventRow = StoredEvent & { user: string; comments: number };

const PLAIN_TEXTS = [
  'description',
  'organizer',
  'location',
  'city',
  'country',
  'homepage',
  'phone',
  'fax',
  'email',
] as const;
type PlainText = (typeof PLAIN_TEXTS)[number];

export function eventService(community: Community): EventService {
  const { db } = community;
  return {
    list(query) {
      const { categoryId, country, startAt, search } = query;
      let found = allEvents(db);
      if (categoryId) found = found.where('category_id', '=', categoryId);
      if (country) found = found.where('country', '=', country.toUpperCase());
      if (startAt) found = found.where('start_day', '>=', startAt);
      if (search) found = found.where(containsWords('search', search));
      const order = query.sort === 'alpha' ? sql`sort_key` : sql`start_time nulls last`;
      return pageOf(found.orderBy(order).orderBy('id'), query, toEvent);
    },

    get: async ({ id }) => toEvent(await requireEvent(db, id)),

    async add(draft, { user }) {
      const personId = await community.idOf(user);
      return community.write(async ({ trx, touch }) => {
        await spendAllowance(trx, personId, ...textsOf(draft));
        const { id } = await trx
          .insertInto('events')
          .values({ person_id: personId, ...columnsOf(draft) })
          .returning('id')
          .executeTakeFirstOrThrow();
        const type = ActivityType.eventCreated;
        await recordActivity(trx, { personId, type, about: draft.name, eventId: id });
        touch(activityFeeds);
        return { id: String(id) };
      });
    },

    async edit({ id, ...draft }, { user }) {
      const personId = await community.idOf(user);
      await community.write(async ({ trx }) => {
        const event = await requireOwnEvent(trx, id, user);
        await spendAllowance(trx, personId, ...textsOf(draft));
        const given = Object.entries<unknown>(draft).filter(([, value]) => value !== undefined);
        const edited = { ...detailsOf(event), ...Object.fromEntries(given) };
        await trx
          .updateTable('events')
          .set(columnsOf({ ...edited, categoryId: draft.categoryId }))
          .where('id', '=', event.id)
          .execute();
      });
    },

    remove: ({ id }, { user }) =>
      community.write(async ({ trx, touch }) => {
        const event = await requireOwnEvent(trx, id, user);
        await trx.deleteFrom('events').where('id', '=', event.id).execute();
        touch(activityFeeds, commentsOn({ on: 'event', id }));
      }),
  };
}

function allEvents(db: Db): SelectQueryBuilder<Tables, 'events', EventRow> {
  return db
    .selectFrom('events')
    .selectAll()
    .select([
      userIdOf('events.person_id').as('user'),
      commentCount('event', 'events.id').as('comments'),
    ]);
}

function requireEvent(db: Db, id: string): Promise<EventRow> {
  return allEvents(db).where('id', '=', rowId(id)).executeTakeFirstOrThrow(noSuch('event', id));
}

async function requireOwnEvent(db: Db, id: string, user: User): Promise<EventRow> {
  const event = await requireEvent(db, id);
  if (event.person_id === (await findPerson(db, user))) return event;
  if (await isAdministrator(db, user)) return event;
  throw new OcsError('forbidden', 'Only its author or an administrator may change an event.');
}

function textsOf(draft: EventDraft): (string | undefined)[] {
  return [draft.name, ...PLAIN_TEXTS.map((field) => draft[field])];
}

function mapTexts<Value>(valueOf: (field: PlainText) => Value): Record<PlainText, Value> {
  const entries = PLAIN_TEXTS.map((field) => [field, valueOf(field)]);
  return Object.fromEntries(entries) as Record<PlainText, Value>;
}

function columnsOf(draft: EventDraft): Omit<StoredEvent, 'id' | 'person_id'> {
  const { name, start, end } = draft;
  if (start && end && Date.parse(end) < Date.parse(start)) {
    throw new OcsError('invalid', 'An event cannot end before it starts.', { subject: 'enddate' });
  }

  return {
    ...mapTexts((field) => filled(draft[field]) ?? null),
    name,
    category_id: draft.categoryId,
    country: filled(draft.country)?.toUpperCase() ?? null,
    starts: filled(start) ?? null,
    ends: filled(end) ?? null,
    start_day: start ? start.slice(0, 10) : null,
    start_time: start ? Date.parse(start) : null,
    latitude: draft.latitude ?? null,
    longitude: draft.longitude ?? null,
    changed: Date.now(),
    sort_key: sortKey(name),
    search: searchText(name, draft.description),
  };
}

function detailsOf(row: StoredEvent): EventDetails {
  return {
    ...mapTexts((field) => filled(row[field])),
    name: row.name,
    start: filled(row.starts),
    end: filled(row.ends),
    latitude: row.latitude ?? undefined,
    longitude: row.longitude ?? undefined,
  };
}

function toEvent(row: EventRow): CalendarEvent {
  return {
    ...detailsOf(row),
    id: String(row.id),
    categoryName: EVENT_CATEGORIES[row.category_id],
    user: row.user,
    changed: timestamp(row.changed),
    comments: row.comments,
  };
}
