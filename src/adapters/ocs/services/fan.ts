import type { FanService } from '../../../core/services/fan/port';
import { fanRecord } from '../../../core/services/fan/records';
import { path } from '../api/request';
import type { OcsServer } from '../api/server';

export function fanService(server: OcsServer): FanService {
  const api = server.endpoints('fan');
  return {
    list: ({ id, ...paging }, caller) =>
      api('list').page(fanRecord, paging, path`fan/data/${id}`, caller),
    isFan: async ({ id }, caller) =>
      (await api('isFan').get(path`fan/status/${id}`, caller)).field('status') === 'fan',
    add: ({ id }, caller) => api('add').change(path`fan/add/${id}`, caller),
    remove: ({ id }, caller) => api('remove').change(path`fan/remove/${id}`, caller),
  };
}
