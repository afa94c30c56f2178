import { type Operation, operation } from '../../operations/operation';
import type { Topic } from '../../topics';
import { activityFeeds } from '../activity/topics';
import type { ById } from '../common';
import { contentItem, contentListings } from '../content/topics';
import { byId, byIdAndPage } from '../inputs';
import { pageOf } from '../replies';
import { fanRecord } from './records';
import { fansOf } from './topics';

function whereFansShow({ id }: ById): Topic[] {
  return [fansOf(id), contentItem(id), contentListings, activityFeeds];
}

export const listFans = operation('fan', 'list', {
  route: 'GET fan/data/:id',
  summary: "List an item's fans",
  spec: '1.6',
  access: 'anyone',
  input: byIdAndPage,
  dependsOn: ({ id }) => [fansOf(id)],
  present: pageOf('person', fanRecord, 'fans'),
});

export const getFanStatus = operation('fan', 'isFan', {
  route: 'GET fan/status/:id',
  summary: 'Tell whether the caller is a fan of an item',
  spec: '1.6',
  access: 'user',
  input: byId,
  dependsOn: ({ id }) => [fansOf(id)],
  present: (isFan) => ({ data: { status: isFan ? 'fan' : 'notfan' } }),
});

export const addFan = operation('fan', 'add', {
  route: 'POST fan/add/:id',
  summary: 'Become a fan of an item',
  spec: '1.6',
  access: 'user',
  input: byId,
  invalidates: whereFansShow,
});

export const removeFan = operation('fan', 'remove', {
  route: 'POST fan/remove/:id',
  summary: 'Stop being a fan of an item',
  spec: '1.6',
  access: 'user',
  input: byId,
  invalidates: whereFansShow,
});

export const fanOperations: Operation[] = [listFans, getFanStatus, addFan, removeFan];
