import { type Failures, type Operation, operation } from '../../operations/operation';
import { activityFeeds } from '../activity/topics';
import { commentsOn } from '../comments/topics';
import { byId } from '../inputs';
import { created, one, pageOf } from '../replies';
import { editedEvent, eventQuery, newEvent } from './inputs';
import { eventRecord } from './records';
import { calendarEvent, eventListings } from './topics';

const draftFailures: Failures = {
  missing: 101,
  'invalid.name': 101,
  'invalid.category': 101,
  forbidden: 102,
};

export const listEvents = operation('event', 'list', {
  route: 'GET event/data',
  summary: 'List and search events',
  spec: '1.6',
  access: 'anyone',
  input: eventQuery,
  dependsOn: () => [eventListings],
  present: pageOf('event', eventRecord, 'detail'),
});

export const getEvent = operation('event', 'get', {
  route: 'GET event/data/:id',
  summary: 'Read an event',
  spec: '1.6',
  access: 'anyone',
  input: byId,
  failures: { notFound: 101 },
  dependsOn: ({ id }) => [calendarEvent(id)],
  present: one('event', eventRecord),
});

export const addEvent = operation('event', 'add', {
  route: 'POST event/add',
  summary: 'Add an event',
  spec: '1.6',
  access: 'user',
  input: newEvent,
  failures: draftFailures,
  invalidates: () => [eventListings, activityFeeds],
  present: created('event'),
});

export const editEvent = operation('event', 'edit', {
  route: 'POST event/edit/:id',
  summary: 'Change an event',
  spec: '1.6',
  access: 'user',
  input: editedEvent,
  failures: draftFailures,
  invalidates: ({ id }) => [calendarEvent(id), eventListings],
});

export const removeEvent = operation('event', 'remove', {
  route: 'POST event/delete/:id',
  summary: 'Delete an event',
  spec: '1.6',
  access: 'user',
  input: byId,
  failures: { forbidden: 101 },
  invalidates: ({ id }) => [
    calendarEvent(id),
    eventListings,
    commentsOn({ on: 'event', id }),
    activityFeeds,
  ],
});

export const eventOperations: Operation[] = [
  listEvents,
  getEvent,
  addEvent,
  editEvent,
  removeEvent,
];
