import { z } from 'zod';
import { type Fields, list } from '../../envelope/value';
import { type Operation, operation, type View } from '../../operations/operation';
import { paging, pagingOf } from '../../operations/parameters';
import { topic } from '../../topics';
import { activityFeeds } from '../activity/topics';
import { byProject, integerId, PROJECT_FAILURES } from './parameters';
import { CONTENT_PUBLISHER_ID, type Publisher, type PublisherField } from './port';
import { savedFieldsOf } from './saved-fields';

function presentPublisher(publisher: Publisher, { provider, gatewayUrl }: View): Fields {
  return {
    id: publisher.id,
    name: publisher.name,
    registrationurl: publisher.registrationUrl ?? provider.register ?? `${gatewayUrl}/`,
    fields: list('field', publisher.fields.map(presentField)),
    supportedtargets: list('target', publisher.targetNames),
  };
}

function presentField(field: PublisherField): Fields {
  return {
    name: field.name,
    fieldtype: field.type,
    options: list('option', field.options),
    fieldsize: field.maxBytes,
    required: String(field.required),
  };
}

export const publishingOperations: Operation[] = [
  operation('buildservice', 'listPublishers', {
    route: 'GET buildservice/publishing/getpublishingcapabilities',
    summary: 'List the publishers, or those that the caller has an account with',
    spec: '1.6',
    access: 'anyone',
    input: z.object(paging).transform(pagingOf),
    failures: { 'notFound.user': 101, 'notFound.account': 102 },
    present: ({ items, total }, view, { pageSize }) => ({
      data: {
        publishers: list(
          'publisher',
          items.map((publisher) => presentPublisher(publisher, view)),
        ),
      },
      totalItems: total,
      itemsPerPage: pageSize,
    }),
  }),

  operation('buildservice', 'getPublisher', {
    route: 'GET buildservice/publishing/getpublisher/:publisher',
    summary: 'Get a publisher and the fields that it asks for',
    spec: '1.6',
    access: 'anyone',
    input: z.object({ publisher: integerId }).transform(({ publisher }) => ({ id: publisher })),
    failures: { notFound: 101, 'invalid.publisher': 102 },
    present: (publisher, view) => ({ data: { publisher: presentPublisher(publisher, view) } }),
  }),

  operation('buildservice', 'publish', {
    route: 'POST buildservice/publishing/publishtargetresult/:buildjob/:publisher',
    summary: 'Publish the package that a job built',
    spec: '1.6',
    access: 'user',
    input: z
      .object({ buildjob: integerId, publisher: integerId })
      .transform(({ buildjob, publisher }) => ({ jobId: buildjob, publisherId: publisher })),
    failures: {
      'notFound.job': 103,
      'conflict.state': 104,
      'invalid.buildjob': 105,
      'notFound.publisher': 106,
      'invalid.publisher': 107,
      conflict: 108,
    },
    invalidates: ({ publisherId }) =>
      publisherId === CONTENT_PUBLISHER_ID ? [topic('content'), activityFeeds] : [],
  }),

  operation('buildservice', 'saveFields', {
    route: 'POST buildservice/publishing/savefields/:project',
    summary: "Save a project's publishing fields",
    spec: '1.6',
    access: 'user',
    input: z
      .looseObject({ project: integerId })
      .transform((given) => ({ id: given.project, fields: savedFieldsOf(given) })),
    failures: { ...PROJECT_FAILURES, 'invalid.fields': 103, 'missing.fields': 104 },
  }),

  operation('buildservice', 'getFields', {
    route: 'GET buildservice/publishing/getfields/:project',
    summary: "Get a project's publishing fields",
    spec: '1.6',
    access: 'user',
    input: byProject,
    failures: PROJECT_FAILURES,
    present: (fields) => ({
      data: {
        fields: list(
          'field',
          fields.map(({ name, type, data }) => ({ name, fieldtype: type, data })),
        ),
      },
    }),
  }),
];
