import * as kind from '../../envelope/kinds';
import { record } from '../../envelope/record';
import type { Person } from '../person/port';

/** 1.6 gives the id alone. The names spare a client one request for each friend. */
export const friendRecord = record<Person>({
  fields: {
    id: ['personid', kind.text],
    firstName: ['firstname', kind.text],
    lastName: ['lastname', kind.text],
    avatar: ['avatarpic', kind.link],
  },
  defaults: { id: '' },
  derived: { avatarpicfound: ({ avatar }) => (avatar ? 1 : 0) },
});
