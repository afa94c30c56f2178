import { isUtf8 } from 'node:buffer';
import { OcsError } from '../../core/errors';
import type { Upload } from '../../core/files';
import type { Parameters } from '../../core/operations/parameters';
import { badParameter } from '../../core/operations/validate';

export const MAX_PARAMETERS = 2000;

export type Pair = readonly [name: string, value: string | Upload];

export function tooManyParameters(): OcsError {
  return new OcsError('tooLarge', `A request may have at most ${MAX_PARAMETERS} parameters.`);
}

/** `text` holds one character for each byte. Gives `undefined` unless the result is UTF-8. */
export function percentDecode(text: string): string | undefined {
  if (!/[%\x80-\xff]/.test(text)) return text;
  const unescaped = text.replace(/%([\da-f]{2})/gi, (_match, hex: string) =>
    String.fromCharCode(parseInt(hex, 16)),
  );
  const bytes = Buffer.from(unescaped, 'latin1');
  return isUtf8(bytes) ? bytes.toString() : undefined;
}

/** Reads a query or a form. A bare name has an empty value. */
export function readForm(text: string, { plusIsSpace = true } = {}): Pair[] {
  const parts = text.split('&', MAX_PARAMETERS + 1);
  if (parts.length > MAX_PARAMETERS) throw tooManyParameters();

  return parts.filter(Boolean).map((part) => {
    const spaced = plusIsSpace ? part.replaceAll('+', ' ') : part;
    const [, rawName = '', rawValue = ''] = /^([^=]*)=?(.*)$/s.exec(spaced) ?? [];
    const name = percentDecode(rawName);
    const value = percentDecode(rawValue);
    if (name === undefined) throw new OcsError('invalid', "A parameter's name is not UTF-8.");
    if (value === undefined) throw badParameter(name, 'must be encoded in UTF-8');
    return [name, value];
  });
}

/** As in PHP, the last value wins unless the name ends in `[]`. */
export function parametersFrom(pairs: readonly Pair[]): Parameters {
  const parameters = Object.create(null) as Parameters;
  for (const [name, value] of pairs) {
    const earlier = parameters[name];
    if (!name.endsWith('[]') || typeof value !== 'string') parameters[name] = value;
    else if (Array.isArray(earlier)) earlier.push(value);
    else parameters[name] = [value];
  }
  return parameters;
}
