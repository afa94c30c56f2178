import { htmlToText } from '../../core/html-to-text';

const USER_TAG = /<(?:user|lj)\s+(?:name|user|comm)=["']?([\w-]{1,25})[^<>]*>/gi;
const ESCAPES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '!': '&#33;',
};
const UNESCAPES: Readonly<Record<string, string>> = {
  '&amp;': '&',
  '&lt;': '<',
  '&gt;': '>',
  '&quot;': '"',
  '&#39;': "'",
};

/** An entry is its author's uncleaned HTML, in which line ends count and tags name users. */
export function entryToText(markup: string): string {
  return htmlToText(`<pre>${markup.replace(USER_TAG, '$1')}`);
}

/** An entry that starts with `!markdown` would be taken for that. */
export function textToEntry(text: string): string {
  return text.replace(/[&<>]|!(?=markdown)/gi, (character) => ESCAPES[character] ?? character);
}

/** Messages are plain text, which the inbox gives escaped. */
export function unescapeMessage(escaped: string): string {
  return escaped.replace(/&[#\w]{2,4};/g, (entity) => UNESCAPES[entity] ?? entity);
}
