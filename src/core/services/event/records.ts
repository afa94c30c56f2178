import * as kind from '../../envelope/kinds';
import { record } from '../../envelope/record';
import type { CalendarEvent } from './port';

export const eventRecord = record<CalendarEvent>({
  fields: {
    id: ['id', kind.id],
    name: ['name', kind.text],
    description: ['description', kind.text],
    categoryName: ['category', kind.text],
    start: ['startdate', kind.localTime],
    end: ['enddate', kind.localTime],
    user: ['user', kind.text],
    organizer: ['organizer', kind.text],
    location: ['location', kind.text],
    city: ['city', kind.text],
    country: ['country', kind.text],
    longitude: ['longitude', kind.decimal],
    latitude: ['latitude', kind.decimal],
    homepage: ['homepage', kind.token],
    phone: ['tel', kind.text],
    fax: ['fax', kind.text],
    email: ['email', kind.token],
    changed: ['changed', kind.instant],
    comments: ['comments', kind.integer],
    participants: ['participants', kind.integer],
    detailPage: ['detailpage', kind.token],
  },
  defaults: { id: '', name: '' },
});
