import { z } from 'zod';
import { type Fields, list } from '../../envelope/value';
import { type Operation, operation } from '../../operations/operation';
import { id, paging, pagingOf } from '../../operations/parameters';
import type { Service } from './port';

function presentService(service: Service): Fields {
  return {
    id: service.id,
    name: service.name,
    registrationurl: service.registrationUrl,
    supportedtargets: list(
      'target',
      service.targets.map((target) => ({ id: target.id, name: target.name })),
    ),
  };
}

export const serviceOperations: Operation[] = [
  operation('buildservice', 'listServices', {
    route: 'GET buildservice/buildservices/list',
    summary: 'List the build services, or those that the caller has an account with',
    spec: '1.6',
    access: 'anyone',
    input: z.object(paging).transform(pagingOf),
    present: ({ items, total }, _view, { pageSize }) => ({
      data: { buildservices: list('buildservice', items.map(presentService)) },
      totalItems: total,
      itemsPerPage: pageSize,
    }),
  }),

  operation('buildservice', 'getService', {
    route: 'GET buildservice/buildservices/get/:id',
    summary: 'Get a build service and its targets',
    spec: '1.6',
    access: 'anyone',
    input: z.object({ id }),
    failures: { notFound: 101 },
    present: (service) => ({ data: { buildservice: presentService(service) } }),
  }),
];
