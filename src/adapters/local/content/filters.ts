import { type RawBuilder, sql, type SqlBool } from 'kysely';
import { OcsError } from '../../../core/errors';
import type { ContentQuery } from '../../../core/services/content/port';
import { contains, searchWords } from '../../../storage/queries';
import { facet, HOSTED, suffixRange } from './terms';

const MAX_FACETS = 200;

/** One thing that a listed item must satisfy. */
export interface Filter {
  /** Selects the `item_id` of every item that may pass, some of them more than once. */
  candidates: RawBuilder<unknown>;
  /** All candidates pass. */
  isExact: boolean;
  /** Decides for a row of `content_items`. */
  test: RawBuilder<SqlBool>;
  /** Set where the filter is this facet alone, whose items are counted ahead. */
  facet?: string;
}

export type Criteria = Partial<
  Pick<ContentQuery, 'search' | 'user' | 'tags' | 'licenses' | 'distributions' | 'hostedOnly'>
>;

export function filtersOf(criteria: Criteria): Filter[] {
  const { search = '', user, tags = '', licenses = [], distributions = [] } = criteria;
  const groups = [
    user ? [facet('user', user)] : [],
    criteria.hostedOnly ? [HOSTED] : [],
    licenses.map((id) => facet('license', id)),
    distributions.map((id) => facet('distribution', id)),
    ...tags.split(',').map((group) =>
      group
        .split('|')
        .filter((tag) => tag.trim())
        .map((tag) => facet('tag', tag)),
    ),
  ].filter((group) => group.length > 0);
  if (groups.flat().length > MAX_FACETS) {
    const message = `tags, license and distribution may name at most ${MAX_FACETS} values in all.`;
    throw new OcsError('invalid', message);
  }
  return [...searchWords(search).map(wordFilter), ...groups.map(anyFacetFilter)];
}

function wordFilter(part: string): Filter {
  const [first, last] = suffixRange(part);
  return {
    candidates: sql`
      select item_id from content_suffixes cross join content_terms
      where suffix between ${first} and ${last} and term = word`,
    isExact: first === part,
    test: contains('search_text', part),
  };
}

function anyFacetFilter(facets: string[]): Filter {
  const candidates = sql`select item_id from content_terms where term in (${sql.join(facets)})`;
  return {
    candidates,
    isExact: true,
    // Unlike `exists`, this stays one lookup a row: PostgreSQL does not turn it into a join.
    test: sql`(${candidates} and item_id = content_items.id limit 1) is not null`,
    facet: facets.length === 1 ? facets[0] : undefined,
  };
}
