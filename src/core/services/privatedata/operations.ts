import type { User } from '../../caller';
import { withCopyForAttica } from '../../envelope/record';
import { type Operation, operation } from '../../operations/operation';
import type { Topic } from '../../topics';
import { own } from '../own';
import { attribute, attributeFilter, attributeKey } from '../person/inputs';
import type { Attribute } from '../person/port';
import { all } from '../replies';
import { privateAttributeRecord } from './records';
import { privateDataOf } from './topics';

// 1.6 and 2.0 have the same three operations on the same data, and differ only in the list.

function ownData(_input: unknown, user: User | undefined): Topic[] {
  return own(user, privateDataOf);
}

const reading = {
  route: 'GET privatedata/getattribute/:app/:key?',
  aliases: ['GET privatedata/getattribute'],
  summary: "List the caller's private attributes",
  access: 'user',
  input: attributeFilter,
  dependsOn: ownData,
} as const;

const setting = {
  route: 'POST privatedata/setattribute/:app/:key',
  summary: 'Set a private attribute',
  access: 'user',
  input: attribute,
  invalidates: ownData,
} as const;

const removing = {
  route: 'POST privatedata/deleteattribute/:app/:key',
  summary: 'Delete a private attribute',
  access: 'user',
  input: attributeKey,
  invalidates: ownData,
} as const;

export const getPrivateData = operation('privatedata', 'get', {
  ...reading,
  spec: '1.6',
  present: all<Attribute>('attribute', {
    write: (entry, view) =>
      withCopyForAttica('privatedata', privateAttributeRecord.write(entry, view), view),
  }),
});

export const setPrivateData = operation('privatedata', 'set', { ...setting, spec: '1.6' });

export const removePrivateData = operation('privatedata', 'remove', { ...removing, spec: '1.6' });

export const getCloudPrivateData = operation('privatedata', 'get', {
  ...reading,
  spec: '2.0',
  present: (entries) => ({ data: entries.map(({ key, app, value }) => ({ key, app, value })) }),
});

export const setCloudPrivateData = operation('privatedata', 'set', { ...setting, spec: '2.0' });

export const removeCloudPrivateData = operation('privatedata', 'remove', {
  ...removing,
  spec: '2.0',
});

export const privateDataOperations: Operation[] = [
  getPrivateData,
  setPrivateData,
  removePrivateData,
  getCloudPrivateData,
  setCloudPrivateData,
  removeCloudPrivateData,
];
