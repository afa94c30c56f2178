import { z } from 'zod';
import { id, idList, line, oneOf, optional, paging, pagingOf } from '../../operations/parameters';
import type { ExtraParameters } from '../common';
import type { ContentQuery } from './port';

export const MAX_EXTRA_PARAMETERS = 32;
const MAX_EXTRA_NAME_LENGTH = 64;

/** 1.6 joins them with `x`; the KDE Store takes commas too. */
const categories = idList(/[x,]/);

const listingParameters = {
  categories,
  distribution: idList(/,/),
  license: idList(/,/),
  search: optional(line),
  user: optional(id),
  tags: optional(line),
  external: optional(line),
  sortmode: optional(oneOf('new', 'alpha', 'high', 'down')),
  ...paging,
};

export const contentQuery: z.ZodType<ContentQuery> = z
  .object(listingParameters)
  .catchall(line)
  .transform((given, context) => ({
    categories: given.categories,
    distributions: given.distribution,
    licenses: given.license,
    search: given.search,
    user: given.user,
    tags: given.tags,
    hostedOnly: given.external === 'off',
    sort: given.sortmode ?? 'new',
    ...pagingOf(given),
    extra: extraOf(given, context),
  }));

export const recommendationsQuery = z
  .object({ id, categories, ...paging })
  .transform((given) => ({ id: given.id, categories: given.categories, ...pagingOf(given) }));

/** Sorted by name, so that their order makes no second cache entry. */
function extraOf(given: Record<string, string>, context: z.RefinementCtx): ExtraParameters {
  const extra = Object.entries(given)
    .filter(([name, value]) => !Object.hasOwn(listingParameters, name) && value !== '')
    .filter(([name]) => name !== 'format')
    .sort(([first], [second]) => (first < second ? -1 : 1));

  const refuse = (name: string, message: string): void =>
    context.addIssue({ code: 'custom', path: [name.slice(0, MAX_EXTRA_NAME_LENGTH)], message });
  const [surplus] = extra[MAX_EXTRA_PARAMETERS] ?? [];
  const [overlong] = extra.find(([name]) => name.length > MAX_EXTRA_NAME_LENGTH) ?? [];
  if (surplus) refuse(surplus, `is one more than the ${MAX_EXTRA_PARAMETERS} unknown ones allowed`);
  if (overlong) refuse(overlong, `must have a name of at most ${MAX_EXTRA_NAME_LENGTH} characters`);
  return Object.fromEntries(extra);
}
