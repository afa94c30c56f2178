import { type Document, visit } from 'yaml';

// No-break and zero-width spaces, and their kin. YAML takes them for letters.
const ODD_SPACE = '[\\u00a0\\u2000-\\u200b\\u202f\\u205f\\u2060\\u3000\\ufeff]';

const SIGNS = [
  {
    pattern: new RegExp(`^[ -]*(?:[\\w.-]+:)?${ODD_SPACE}`, 'm'),
    message: 'This line has a no-break or invisible space, as pasted text can. Type it anew.',
  },
  { pattern: /^```/m, message: "This is Markdown's code fence, not YAML. Remove the line." },
];

const ODD_ENDS = new RegExp(`^${ODD_SPACE}+|(?<!${ODD_SPACE})${ODD_SPACE}+$`, 'g');

export interface TextMistake {
  offset: number;
  message: string;
}

/**
 * Finds what copying from a web page or a chat leaves between the values. YAML would misread it,
 * or complain of something else.
 */
export function findPastingMistake(text: string, document: Document): TextMistake | undefined {
  const masked = withoutFreeText(text, document);
  for (const { pattern, message } of SIGNS) {
    const offset = masked.search(pattern);
    if (offset >= 0) return { offset, message };
  }
  return undefined;
}

export function trimOddSpaces(value: string): string {
  return value.replace(ODD_ENDS, '');
}

/** Quoted and block values may hold anything. Offsets stay as they are. */
function withoutFreeText(text: string, document: Document): string {
  let masked = '';
  visit(document, {
    Scalar(_key, { type, range }) {
      if (type === 'PLAIN' || !range) return;
      const [start, end] = range;
      masked += text.slice(masked.length, start) + text.slice(start, end).replace(/[^\n]/g, '"');
    },
  });
  return masked + text.slice(masked.length);
}
