import { isUtf8 } from 'node:buffer';
import { OcsError } from '../../core/errors';
import { MAX_PARAMETERS, type Pair, tooManyParameters } from './form';

const MAX_NESTING = 8;
const MAX_NAME_LENGTH = 1024;

/** Gives the parameters that a form would have: `groups[]`, `fields[0][name]`. */
export function readJson(body: Buffer): Pair[] {
  const pairs: Pair[] = [];
  let visited = 0;

  function add(name: string, value: unknown, depth: number): void {
    if (++visited > MAX_PARAMETERS) throw tooManyParameters();
    if (depth > MAX_NESTING || name.length > MAX_NAME_LENGTH) {
      const limits = `${MAX_NESTING} levels, and names of ${MAX_NAME_LENGTH} characters`;
      throw new OcsError('tooLarge', `A JSON body may have at most ${limits}.`);
    }
    if (isScalar(value)) {
      pairs.push([name, String(value)]);
      return;
    }
    const isList = Array.isArray(value) && value.every(isScalar);
    for (const key in value as object | null) {
      add(`${name}[${isList ? '' : key}]`, (value as Record<string, unknown>)[key], depth + 1);
    }
  }

  for (const [name, value] of Object.entries(parseObject(body))) add(name, value, 1);
  return pairs;
}

function isScalar(value: unknown): value is string | number | boolean {
  return typeof value !== 'object';
}

function parseObject(body: Buffer): object {
  if (!isUtf8(body)) throw new OcsError('invalid', 'The body must be encoded in UTF-8.');
  let data: unknown;
  try {
    data = JSON.parse(new TextDecoder().decode(body));
  } catch {
    throw new OcsError('invalid', 'The body is not valid JSON.');
  }
  if (typeof data === 'object' && data !== null && !Array.isArray(data)) return data;
  throw new OcsError('invalid', 'A JSON body must be an object.');
}
