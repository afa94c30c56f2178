import type { EventDraft, EventService } from '../../../core/services/event/port';
import { eventRecord } from '../../../core/services/event/records';
import { type Parameters, path } from '../api/request';
import type { OcsServer } from '../api/server';

export function eventService(server: OcsServer): EventService {
  const api = server.endpoints('event');
  return {
    list: (query, caller) =>
      api('list').page(eventRecord, query, 'event/data', caller, {
        type: query.categoryId,
        country: query.country,
        startat: query.startAt,
        search: query.search,
        sortmode: query.sort,
      }),
    get: async ({ id }, caller) =>
      (await api('get').get(path`event/data/${id}`, caller)).one(eventRecord),
    add: (draft, caller) => api('add').create('event/add', caller, formOf(draft)),
    edit: ({ id, ...draft }, caller) =>
      api('edit').change(path`event/edit/${id}`, caller, formOf(draft)),
    remove: ({ id }, caller) => api('remove').change(path`event/delete/${id}`, caller),
  };
}

function formOf({ categoryId, start, end, phone, ...spelledAlike }: EventDraft): Parameters {
  return { ...spelledAlike, category: categoryId, startdate: start, enddate: end, tel: phone };
}
