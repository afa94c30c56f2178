import { closest, distance } from 'fastest-levenshtein';
import { z } from 'zod';
import { OperatorError } from '../core/errors';

export type KeyPath = readonly PropertyKey[];

/** Settings as somebody wrote them. */
export interface Source {
  data: unknown;
  /** Where the key was written, such as `gateway.yaml, line 3`. */
  locate: (path: KeyPath) => string | undefined;
}

const MAX_MISTAKES_SHOWN = 20;

/** Gathers what is wrong with a source, so that one run names all of it. */
export class Mistakes {
  private readonly messages: string[] = [];

  constructor(private readonly source: Source) {}

  add(path: KeyPath, message: string): void {
    const place = this.source.locate(path);
    this.messages.push(place ? `${place}: ${message}` : message);
  }

  /** Parses the value found at `base`. Gives `undefined` once it has noted what is wrong. */
  parse<T>(schema: z.ZodType<T>, value: unknown, base: KeyPath = []): T | undefined {
    // A finished issue no longer says which keys its object takes.
    const knownKeys = new Map<unknown, string[]>();
    const result = schema.safeParse(value, {
      error: (issue) => {
        if (issue.code === 'unrecognized_keys' && issue.inst instanceof z.ZodObject) {
          knownKeys.set(issue.keys, Object.keys(issue.inst.shape));
        }
        return wordingFor(issue);
      },
    });

    for (const issue of result.error?.issues ?? []) {
      const path = [...base, ...issue.path];
      if (issue.code === 'unrecognized_keys') {
        for (const key of issue.keys) this.addUnknown(path, key, knownKeys.get(issue.keys) ?? []);
      } else {
        this.add(path, describe(issue, nameOf(path), valueAt(value, issue.path)));
      }
    }
    return result.data;
  }

  get isEmpty(): boolean {
    return this.messages.length === 0;
  }

  toError(): OperatorError {
    const shown = this.messages.slice(0, MAX_MISTAKES_SHOWN);
    const rest = this.messages.length - shown.length;
    return new OperatorError([...shown, ...(rest > 0 ? [`And ${rest} more.`] : [])].join('\n'));
  }

  private addUnknown(parent: KeyPath, key: string, known: string[]): void {
    const path = [...parent, key];
    this.add(path, `Unknown key ${nameOf(path)}. ${hintFor(key, known)}`);
  }
}

function describe(issue: z.core.$ZodIssue, name: string, given: unknown): string {
  if (given === undefined && issue.code !== 'custom') return `${name} is missing.`;

  const message = /^[a-z]/.test(issue.message) ? `${name} ${issue.message}.` : issue.message;
  const isKeyword = issue.code === 'invalid_value' && typeof given === 'string';
  const likely = isKeyword ? likelyWord(given, issue.values.map(String)) : undefined;
  return likely ? `${message} Did you mean ${likely}?` : message;
}

/** Names the likely word, or else all of them. */
export function hintFor(word: string, known: readonly string[]): string {
  if (known.length === 0) return 'There is none to choose from.';

  const likely = likelyWord(word, known);
  return likely ? `Did you mean ${likely}?` : `Choose from ${known.join(', ')}.`;
}

function likelyWord(word: string, known: readonly string[]): string | undefined {
  const plain = (text: string): string =>
    text
      .normalize('NFKC')
      .toLowerCase()
      .replace(/[\s_-]/g, '');
  const nearest = closest(plain(word), known.map(plain));
  const isNear = distance(plain(word), nearest) <= Math.max(2, word.length / 3);
  return isNear ? known.find((candidate) => plain(candidate) === nearest) : undefined;
}

export function nameOf(path: KeyPath): string {
  const parts = path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`));
  return parts.join('').replace(/^\./, '') || 'The file';
}

export function valueAt(data: unknown, path: KeyPath): unknown {
  return path.reduce((value, key) => (Object(value) as Record<PropertyKey, unknown>)[key], data);
}

function wordingFor(issue: z.core.$ZodRawIssue): string {
  if (issue.code === 'invalid_value') {
    return `must be one of ${issue.values.map(String).join(', ')}`;
  }
  if (issue.code === 'invalid_key') return issue.issues[0]?.message ?? 'is no valid name';
  if (issue.code === 'too_small') return 'must not be empty or so small';
  if (issue.code === 'too_big') return `is past its limit of ${issue.maximum}`;
  if (issue.code !== 'invalid_type') return 'has a value that is not allowed here';

  if (issue.expected === 'array') return 'must be a list, such as [a, b]';
  if (issue.expected === 'object' || issue.expected === 'record') {
    return 'must hold keys and values';
  }
  return 'must be a single value';
}
