import { fold, searchText } from '../../../storage/queries';
import { hostedFile, isOffered, type ItemDetails, tagsOf } from './item';

// An item is found by its terms. A word of its text is one. So is a facet such as `tag dark`, which
// has a space and thus is never taken for a word. Terms are stored: a change needs a migration.

/** The facet that every item has. */
export const EVERY_ITEM = 'any item';
export const HOSTED = 'hosted here';

/** A word is looked up by this many of its first characters. */
const LOOKUP_LENGTH = 12;
const MAX_SEARCHED_LENGTH = 20_000;

export function facet(kind: 'tag' | 'user' | 'license' | 'distribution', value: string): string {
  const text = value.trim().slice(0, 200);
  return `${kind} ${kind === 'tag' ? fold(text) : text.toLowerCase()}`;
}

export function facetsOf(details: ItemDetails): Set<string> {
  const { personId, licenseId } = details;
  const files = details.files.filter(isOffered);
  return new Set([
    EVERY_ITEM,
    ...(files.some(hostedFile) ? [HOSTED] : []),
    ...(personId ? [facet('user', personId)] : []),
    ...(licenseId ? [facet('license', licenseId)] : []),
    ...files.flatMap(({ distributionId: id }) => (id ? [facet('distribution', id)] : [])),
    ...[details, ...files].flatMap(tagsOf).map((tag) => facet('tag', tag)),
  ]);
}

export function searchTextOf({ name, summary, tags, description }: ItemDetails): string {
  const texts = [name, summary, tags, description].filter(Boolean).join('\n');
  return searchText(texts.slice(0, MAX_SEARCHED_LENGTH));
}

/** A long word, or text without spaces, is cut into pieces that overlap by a lookup's length. */
export function wordsOf(details: ItemDetails): Set<string> {
  const words = new Set<string>();
  for (const word of searchTextOf(details).match(/\S+/g) ?? []) {
    const characters = Array.from(word);
    let start = 0;
    do {
      words.add(characters.slice(start, start + 3 * LOOKUP_LENGTH).join(''));
      start += 2 * LOOKUP_LENGTH;
    } while (start + LOOKUP_LENGTH < characters.length);
  }
  return words;
}

export function suffixesOf(word: string): Set<string> {
  const characters = Array.from(word);
  return new Set(
    characters.map((_, start) => characters.slice(start, start + LOOKUP_LENGTH).join('')),
  );
}

/** The first and last suffix that a word which holds `part` must have one between. */
export function suffixRange(part: string): [string, string] {
  const start = Array.from(part).slice(0, LOOKUP_LENGTH).join('');
  return [start, start + '\u{10FFFF}'.repeat(LOOKUP_LENGTH)];
}
