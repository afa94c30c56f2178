import type { PrivateDataService } from '../../../core/services/privatedata/port';
import { privateAttributeRecord } from '../../../core/services/privatedata/records';
import { path } from '../api/request';
import type { OcsServer } from '../api/server';

export function privateDataService(server: OcsServer): PrivateDataService {
  const api = server.endpoints('privatedata');
  return {
    async get({ app, key }, caller) {
      const reply = await api('get').get(path`privatedata/getattribute/${app}/${key}`, caller);
      return reply.all(privateAttributeRecord);
    },
    set: ({ app, key, value }, caller) =>
      api('set').change(path`privatedata/setattribute/${app}/${key}`, caller, { value }),
    remove: ({ app, key }, caller) =>
      api('remove').change(path`privatedata/deleteattribute/${app}/${key}`, caller),
  };
}
