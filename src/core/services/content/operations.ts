import { z } from 'zod';
import { withCopyForAttica } from '../../envelope/record';
import { type Failures, type Operation, operation } from '../../operations/operation';
import { id, noInput, optional, upload, wholeNumber } from '../../operations/parameters';
import type { Topic } from '../../topics';
import { activityFeeds } from '../activity/topics';
import { commentsOn } from '../comments/topics';
import type { ById } from '../common';
import { fansOf } from '../fan/topics';
import { byId, vote } from '../inputs';
import { all, created, one, pageOf } from '../replies';
import { achievementOperations } from './achievements';
import { editedContent, newContent } from './draft';
import type { Choice } from './port';
import { contentQuery, recommendationsQuery } from './query';
import {
  categoryRecord,
  choiceRecord,
  contentRecord,
  downloadRecord,
  licenseRecord,
} from './records';
import { contentChoices, contentItem, contentListings } from './topics';

const MAX_FILE_POSITION = 9999;
const previewid = wholeNumber(1, 3);

const choiceList = {
  spec: '1.6',
  access: 'anyone',
  input: noInput,
  dependsOn: () => [contentChoices],
} as const;

const draftFailures: Failures = {
  missing: 101,
  'invalid.name': 101,
  'invalid.type': 101,
  forbidden: 102,
};

function itemAndListings({ id }: ById): Topic[] {
  return [contentItem(id), contentListings];
}

export const listCategories = operation('content', 'categories', {
  ...choiceList,
  route: 'GET content/categories',
  summary: 'List the categories',
  present: all('category', categoryRecord),
});

export const listLicenses = operation('content', 'licenses', {
  ...choiceList,
  route: 'GET content/licenses',
  summary: 'List the licences',
  present: all('license', licenseRecord),
});

export const listDistributions = operation('content', 'distributions', {
  ...choiceList,
  route: 'GET content/distributions',
  summary: 'List the distributions',
  present: all('distribution', choiceRecord),
});

export const listDependencies = operation('content', 'dependencies', {
  ...choiceList,
  route: 'GET content/dependencies',
  summary: 'List what content can depend on',
  present: all('dependtypes', choiceRecord),
});

export const listHomepageTypes = operation('content', 'homepageTypes', {
  ...choiceList,
  route: 'GET content/homepages',
  summary: 'List the types of homepage',
  present: all<Choice>('homepagetypes', {
    write: (type, view) => withCopyForAttica('homepagetype', choiceRecord.write(type, view), view),
  }),
});

export const listContent = operation('content', 'list', {
  route: 'GET content/data',
  summary: 'List and search content',
  spec: '1.6',
  access: 'anyone',
  input: contentQuery,
  dependsOn: () => [contentListings],
  isPersonal: ({ extra }) => 'showfavorites' in extra,
  present: pageOf('content', contentRecord, 'summary'),
});

export const getContent = operation('content', 'get', {
  route: 'GET content/data/:id',
  summary: 'Read an item',
  spec: '1.6',
  access: 'anyone',
  input: byId,
  failures: { notFound: 101 },
  dependsOn: ({ id }) => [contentItem(id)],
  present: one('content', contentRecord, 'full'),
});

/** Never cached: an old link would give a client that has seen a new version the old bytes. */
export const downloadContent = operation('content', 'download', {
  route: 'GET content/download/:id/:itemid?',
  summary: "Get the link to one of an item's files, buying it if it has a price",
  spec: '1.6',
  access: 'anyone',
  input: z
    .object({ id, itemid: optional(wholeNumber(1, MAX_FILE_POSITION)) })
    .transform(({ id, itemid = 1 }) => ({ id, position: itemid })),
  failures: {
    notFound: 101,
    'forbidden.payment': 102,
    'notFound.file': 103,
    'invalid.itemid': 103,
    // Attica sends a login only when it is challenged.
    unauthenticated: { code: 104, http: 401 },
  },
  present: one('content', downloadRecord, 'download'),
});

export const recommendContent = operation('content', 'recommendations', {
  route: 'GET content/recommendations/:id',
  summary: 'List items that go with an item',
  spec: '1.6',
  access: 'anyone',
  input: recommendationsQuery,
  dependsOn: itemAndListings,
  present: pageOf('content', contentRecord, 'basic'),
});

export const voteOnContent = operation('content', 'vote', {
  route: 'POST content/vote/:id',
  summary: 'Vote on an item',
  spec: '1.6',
  access: 'user',
  input: z.object({ id, vote }),
  failures: { notFound: 101 },
  // A remote store's listings show the old score until they expire: votes must not empty the cache.
  invalidates: ({ id }) => [contentItem(id)],
});

export const addContent = operation('content', 'add', {
  route: 'POST content/add',
  summary: 'Add an item',
  spec: '1.6',
  access: 'user',
  input: newContent,
  failures: draftFailures,
  invalidates: () => [contentListings, activityFeeds],
  present: created('content'),
});

export const editContent = operation('content', 'edit', {
  route: 'POST content/edit/:id',
  summary: 'Change an item',
  spec: '1.6',
  access: 'user',
  input: editedContent,
  failures: draftFailures,
  invalidates: (item) => [...itemAndListings(item), activityFeeds],
});

export const removeContent = operation('content', 'remove', {
  route: 'POST content/delete/:id',
  summary: 'Delete an item',
  spec: '1.6',
  access: 'user',
  input: byId,
  failures: { forbidden: 101 },
  invalidates: ({ id }) => [
    ...itemAndListings({ id }),
    fansOf(id),
    commentsOn({ on: 'content', id }),
    activityFeeds,
  ],
});

export const uploadDownload = operation('content', 'uploadDownload', {
  route: 'POST content/uploaddownload/:id',
  summary: "Upload an item's file",
  spec: '1.6',
  access: 'user',
  upload: true,
  input: z
    .object({ id, localfile: upload })
    .transform(({ id, localfile }) => ({ id, file: localfile })),
  failures: { invalid: 101, tooLarge: 101, missing: 102, forbidden: 103 },
  invalidates: itemAndListings,
});

export const removeDownload = operation('content', 'removeDownload', {
  route: 'POST content/deletedownload/:id',
  summary: "Delete an item's uploaded file",
  spec: '1.6',
  access: 'user',
  input: byId,
  failures: { forbidden: 101 },
  invalidates: itemAndListings,
});

export const uploadPreview = operation('content', 'uploadPreview', {
  route: 'POST content/uploadpreview/:id/:previewid',
  summary: 'Upload a preview picture',
  spec: '1.6',
  access: 'user',
  upload: true,
  input: z
    .object({ id, previewid, localfile: upload })
    .transform(({ id, previewid, localfile }) => ({ id, position: previewid, file: localfile })),
  failures: { missing: 101, forbidden: 102, 'invalid.previewid': 103 },
  invalidates: itemAndListings,
});

export const removePreview = operation('content', 'removePreview', {
  route: 'POST content/deletepreview/:id/:previewid',
  summary: 'Delete a preview picture',
  spec: '1.6',
  access: 'user',
  input: z
    .object({ id, previewid })
    .transform(({ id, previewid }) => ({ id, position: previewid })),
  failures: { forbidden: 101, 'notFound.preview': 102, 'invalid.previewid': 102 },
  invalidates: itemAndListings,
});

export const contentOperations: Operation[] = [
  listCategories,
  listLicenses,
  listDistributions,
  listDependencies,
  listHomepageTypes,
  listContent,
  getContent,
  downloadContent,
  recommendContent,
  voteOnContent,
  addContent,
  editContent,
  removeContent,
  uploadDownload,
  removeDownload,
  uploadPreview,
  removePreview,
  ...achievementOperations,
];
