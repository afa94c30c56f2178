import type { PersonQuery, PersonService, ProfileChange } from '../../../core/services/person/port';
import {
  attributeRecord,
  balanceRecord,
  personRecord,
} from '../../../core/services/person/records';
import { mapPage } from '../../shared/paging';
import { type Parameters, path } from '../api/request';
import type { OcsServer } from '../api/server';
import type { StableLinks } from '../files/stable-links';

/** A confirmation mail's link leads to the server that sent it. */
export function personService(
  server: OcsServer,
  links: StableLinks,
): Omit<PersonService, 'confirm'> {
  const api = server.endpoints('person');
  return {
    async register({ login, password, firstName, lastName, email }, { address }) {
      const form = { login, password, firstname: firstName, lastname: lastName, email };
      const { notice } = await api('register').create('person/add', { address }, form);
      return { notice };
    },
    async search(query, caller) {
      const filters = filtersOf(query);
      const page = await api('search').page(personRecord, query, 'person/data', caller, filters);
      return mapPage(page, links.forAvatar);
    },
    get: async ({ id }, caller) =>
      links.forAvatar((await api('get').get(path`person/data/${id}`, caller)).one(personRecord)),
    self: async (_, caller) =>
      links.forAvatar((await api('self').get('person/self', caller)).one(personRecord)),
    edit: (change, caller) => api('edit').change('person/self', caller, formOf(change)),
    balance: async (_, caller) =>
      (await api('balance').get('person/balance', caller)).one(balanceRecord),

    async attributes({ id, app, key }, caller) {
      const reply = await api('attributes').get(
        path`person/attributes/${id}/${app}/${key}`,
        caller,
      );
      return reply.all(attributeRecord);
    },
    setAttribute: ({ app, key, value }, caller) =>
      api('setAttribute').change(path`person/setattribute/${app}/${key}`, caller, { value }),
    removeAttribute: ({ app, key }, caller) =>
      api('removeAttribute').change(path`person/deleteattribute/${app}/${key}`, caller),
  };
}

function filtersOf(query: PersonQuery): Parameters {
  return {
    name: query.name,
    country: query.country,
    city: query.city,
    description: query.description,
    pc: query.hardware,
    software: query.software,
    ...query.near,
    attributeapp: query.attributeApp,
    attributekey: query.attributeKey,
    attributevalue: query.attributeValue,
  };
}

function formOf({ firstName, lastName, hardware, ...spelledAlike }: ProfileChange): Parameters {
  return { ...spelledAlike, firstname: firstName, lastname: lastName, pc: hardware };
}
