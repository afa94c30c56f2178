// With the `u` flag, the surrogate range matches only halves that lack their partner.
// eslint-disable-next-line no-control-regex -- these are the characters that XML cannot hold
const UNSAFE_IN_TEXT = /[&<>\r\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]/gu;
/** Most texts need no change, which is found much faster without the `u` flag. */
const PERHAPS_UNSAFE = new RegExp(UNSAFE_IN_TEXT.source);
const UNSAFE_IN_ATTRIBUTE = /["\t\n]/g;

const REFERENCES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\t': '&#9;',
  '\n': '&#10;',
  '\r': '&#13;',
};

function referenceFor(character: string): string {
  return REFERENCES[character] ?? '\ufffd';
}

/** A character that XML cannot hold becomes U+FFFD: Attica would silently stop reading at it. */
export function escapeText(text: string): string {
  return PERHAPS_UNSAFE.test(text) ? text.replace(UNSAFE_IN_TEXT, referenceFor) : text;
}

export function escapeAttribute(text: string): string {
  return escapeText(text).replace(UNSAFE_IN_ATTRIBUTE, referenceFor);
}
