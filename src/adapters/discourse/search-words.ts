import { OcsError } from '../../core/errors';

// Discourse has no way to quote: it finds operators inside quotes too. Each operator has a `:`,
// starts with `@` or `#`, or is one Latin letter, so only what cannot be any of those is kept.
const WORD = /[\p{L}\p{M}\p{N}]+(?:[._-][\p{L}\p{M}\p{N}]+)*[+#]*/gu;
const ONE_LETTER = /^[a-z]$/i;
/** Unicode counts these as letters, but Discourse drops them as it does apostrophes. */
const APOSTROPHE_LETTERS = /[\u02b9\u02bb-\u02bd\u02c8]/g;

/** A user's search, as words that Discourse can only take for words. */
export function searchWords(text: string): string {
  const words = text.replace(APOSTROPHE_LETTERS, ' ').match(WORD) ?? [];
  const usable = words.filter((word) => !ONE_LETTER.test(word));
  if (usable.length === 0) {
    throw new OcsError('invalid', 'A search needs a word of two or more letters, or a number.');
  }
  return usable.join(' ');
}
