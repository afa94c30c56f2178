import { z } from 'zod';
import { type Operation, operation } from '../../operations/operation';
import { MAX_PAGE, MAX_PAGE_SIZE, optional, text, wholeNumber } from '../../operations/parameters';
import { byPage, filled } from '../inputs';
import { created, pageOf } from '../replies';
import { activityRecord, cloudActivityRecord } from './records';
import { activityFeeds } from './topics';

const DEFAULT_CLOUD_COUNT = 30;

const activities = pageOf('activity', activityRecord, 'full');

export const listActivities = operation('activity', 'list', {
  route: 'GET activity',
  summary: 'List what has happened around the caller',
  spec: '1.6',
  access: 'user',
  input: byPage.transform(({ page, pageSize }) => ({ offset: page * pageSize, count: pageSize })),
  dependsOn: () => [activityFeeds],
  present: (page, view, { count }) => activities(page, view, { pageSize: count }),
});

export const postActivity = operation('activity', 'post', {
  route: 'POST activity',
  summary: 'Post a status message',
  spec: '1.6',
  access: 'user',
  input: z.object({ message: filled(text) }),
  failures: { missing: 101, 'invalid.message': 101, notFound: 102 },
  invalidates: () => [activityFeeds],
  present: created('activity'),
});

export const listCloudActivities = operation('activity', 'list', {
  route: 'GET cloud/activity',
  summary: 'List what has happened around the caller',
  spec: '2.0',
  access: 'user',
  input: z
    .object({
      start: optional(wholeNumber(0, MAX_PAGE * MAX_PAGE_SIZE)),
      count: optional(wholeNumber(1, MAX_PAGE_SIZE)),
    })
    .transform(({ start = 0, count = DEFAULT_CLOUD_COUNT }) => ({ offset: start, count })),
  dependsOn: () => [activityFeeds],
  present: ({ items }, view) => ({
    data: items.map((activity) => cloudActivityRecord.write(activity, view)),
  }),
});

export const activityOperations: Operation[] = [listActivities, postActivity, listCloudActivities];
