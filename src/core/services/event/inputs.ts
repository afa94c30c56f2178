import { z } from 'zod';
import { id, line, oneOf, optional, paging, pagingOf, text } from '../../operations/parameters';
import {
  country,
  dateOrNameOrder,
  filled,
  latitude,
  longitude,
  timestamp,
  webPage,
} from '../inputs';
import { EVENT_CATEGORIES, type EventDraft, type EventQuery } from './port';

const DAY_LENGTH = 'YYYY-MM-DD'.length;

export const eventQuery: z.ZodType<EventQuery> = z
  .object({
    type: optional(id),
    country: optional(country),
    startat: optional(timestamp),
    search: optional(line),
    sortmode: dateOrNameOrder,
    ...paging,
  })
  .transform((given) => ({
    categoryId: given.type,
    country: given.country,
    startAt: given.startat?.slice(0, DAY_LENGTH),
    search: given.search,
    sort: given.sortmode,
    ...pagingOf(given),
  }));

const parameters = z.object({
  name: filled(line),
  category: oneOf(...Object.keys(EVENT_CATEGORIES)),
  description: text.optional(),
  startdate: optional(timestamp),
  enddate: optional(timestamp),
  organizer: line.optional(),
  location: line.optional(),
  city: line.optional(),
  country: country.optional(),
  latitude: optional(latitude),
  longitude: optional(longitude),
  homepage: webPage.optional(),
  tel: line.optional(),
  fax: line.optional(),
  email: line.optional(),
});

export const newEvent = parameters.transform(draftOf);

export const editedEvent = parameters
  .extend({ id })
  .transform(({ id, ...given }, context) => ({ id, ...draftOf(given, context) }));

function draftOf(given: z.output<typeof parameters>, context: z.RefinementCtx): EventDraft {
  const { category, startdate: start, enddate: end, tel, ...rest } = given;
  if (start && end && Date.parse(end) < Date.parse(start)) {
    context.addIssue({
      code: 'custom',
      path: ['enddate'],
      message: 'must not be before startdate',
    });
  }
  return { ...rest, categoryId: category, start, end, phone: tel };
}
