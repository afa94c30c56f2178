import { z } from 'zod';
import { OcsError } from '../../errors';
import {
  decimal,
  id,
  line,
  oneOf,
  optional,
  paging,
  pagingOf,
  text,
} from '../../operations/parameters';
import { country, filled, latitude, longitude, webPage } from '../inputs';
import type { PersonQuery, Privacy, ProfileChange, Registration } from './port';

export const registration: z.ZodType<Registration> = z
  .object({
    login: filled(line),
    password: filled(line),
    firstname: filled(line),
    lastname: filled(line),
    email: filled(line),
  })
  .transform(({ firstname, lastname, ...rest }) => ({
    ...rest,
    firstName: firstname,
    lastName: lastname,
  }));

export const personQuery: z.ZodType<PersonQuery> = z
  .object({
    name: optional(line),
    country: optional(country),
    city: optional(line),
    description: optional(line),
    pc: optional(line),
    software: optional(line),
    latitude: optional(latitude),
    longitude: optional(longitude),
    distance: optional(decimal(0, Number.MAX_SAFE_INTEGER)),
    attributeapp: optional(id),
    attributekey: optional(id),
    attributevalue: optional(text),
    ...paging,
  })
  .transform((given) => ({
    name: given.name,
    country: given.country,
    city: given.city,
    description: given.description,
    hardware: given.pc,
    software: given.software,
    near: positionOf(given),
    attributeApp: given.attributeapp,
    attributeKey: given.attributekey,
    attributeValue: given.attributevalue,
    ...pagingOf(given),
  }));

export const profileChange: z.ZodType<ProfileChange> = z
  .object({
    latitude: optional(latitude),
    longitude: optional(longitude),
    city: line.optional(),
    country: country.optional(),
    privacy: optional(oneOf('0', '1', '2', '3').transform((level) => Number(level) as Privacy)),
    firstname: line.optional(),
    lastname: line.optional(),
    company: line.optional(),
    homepage: webPage.optional(),
    description: text.optional(),
    pc: text.optional(),
    software: text.optional(),
  })
  .transform(({ firstname, lastname, pc, ...rest }) => {
    const change = { ...rest, firstName: firstname, lastName: lastname, hardware: pc };
    // With a position, Attica sends a city and a country even when it was given none.
    if (change.latitude !== undefined && change.city === '') change.city = undefined;
    if (change.latitude !== undefined && change.country === '') change.country = undefined;

    const changed = Object.entries(change).filter(([, value]) => value !== undefined);
    if (changed.length === 0) {
      throw new OcsError('missing', 'Send at least one of latitude, longitude, city and country.');
    }
    return Object.fromEntries(changed);
  });

export const attributeKey = z.object({ app: id, key: id });
export const attributeFilter = z.object({ app: optional(id), key: optional(id) });
export const attribute = attributeKey.extend({ value: text });

function positionOf(given: Partial<NonNullable<PersonQuery['near']>>): PersonQuery['near'] {
  const { latitude, longitude, distance } = given;
  if (latitude !== undefined && longitude !== undefined) return { latitude, longitude, distance };
  if ((latitude ?? longitude ?? distance) === undefined) return undefined;

  const subject = latitude === undefined ? 'latitude' : 'longitude';
  const message = `The parameter ${subject} is missing: a search by position needs both.`;
  throw new OcsError('missing', message, { subject });
}
