import { z } from 'zod';
import { timestampFrom } from '../envelope/dates';
import {
  decimal,
  id,
  line,
  oneOf,
  optional,
  paging,
  pagingOf,
  textUpTo,
  wholeNumber,
} from '../operations/parameters';

// Parameters that several of the 1.6 modules take.

const MAX_LINK_LENGTH = 4096;
const SCHEME = /^[a-z][a-z\d+.-]*:(?!\d+(\/|$))/i;

export const byId = z.object({ id });

export const byPage = z.object(paging).transform(pagingOf);

export const byIdAndPage = z
  .object({ id, ...paging })
  .transform((given) => ({ id: given.id, ...pagingOf(given) }));

/** Mandatory text, for which white space alone will not do. */
export function filled(schema: z.ZodString): z.ZodString {
  return schema.regex(/\S/, 'must not be empty');
}

/** Attica also sends the two orders that only content has. They give the default. */
export const dateOrNameOrder = optional(oneOf('new', 'alpha', 'high', 'down')).transform((order) =>
  order === 'alpha' ? 'alpha' : 'new',
);

/** `good` and `bad` are how 1.4 votes. */
export const vote = z
  .string()
  .transform((given) => (given === 'good' ? '100' : given === 'bad' ? '0' : given))
  .pipe(wholeNumber(0, 100));

export const latitude = decimal(-90, 90);
export const longitude = decimal(-180, 180);

/** An ISO code in either letter case. Some backends have names, which pass as they are. */
export const country = line.transform((given) =>
  /^[a-z]{2}$/.test(given) ? given.toUpperCase() : given,
);

/** Takes `31-01-2026` too, the form in the spec's example. */
export const timestamp = line
  .transform((given) => timestampFrom(given.replace(/^(\d\d)-(\d\d)-(\d{4})$/, '$3-$2-$1')))
  .pipe(z.string('must be a date such as 2026-01-31 or 2026-01-31T10:00:00+01:00'));

const address = textUpTo(MAX_LINK_LENGTH).trim();

/** Clients open these, so `javascript:` and `file:` are refused. `example.org` and none are not. */
export const webPage = address.refine(
  (given) => !/\p{Cc}/u.test(given) && (/^https?:\/\//i.test(given) || !SCHEME.test(given)),
  'must be an http or https address',
);

/** Clients fetch these as they are. It may be empty. */
export const fileAddress = address.refine(
  (given) => given === '' || (/^(https?|ftp):\/\/\S+$/i.test(given) && URL.canParse(given)),
  'must be an http, https or ftp address without spaces',
);
