import { z } from 'zod';
import { Upload } from '../files';
import type { Paging } from '../services/common';

/** A request's path, query and body. Only a name that ends in `[]` holds a list. */
export type Parameters = Record<string, string | string[] | Upload>;

export const MAX_ID_LENGTH = 1024;
export const MAX_LINE_LENGTH = 1024;
export const MAX_TEXT_LENGTH = 262_144;
export const MAX_LIST_LENGTH = 1000;
export const MAX_PAGE = 1_000_000;
export const MAX_PAGE_SIZE = 1000;
const DEFAULT_PAGE_SIZE = 10;

// A message below follows the parameter's name: "The parameter page must be a whole number …".

export function textUpTo(maxLength: number): z.ZodString {
  return z
    .string()
    .max(maxLength, `must be at most ${maxLength} characters long`)
    .refine((value) => !value.includes('\0'), 'must not hold a NUL character');
}

/** One line of text, such as a name. It may be empty. */
export const line = textUpTo(MAX_LINE_LENGTH);

/** Text of any number of lines. It may be empty. */
export const text = textUpTo(MAX_TEXT_LENGTH);

/** Adapters put ids in paths, where a URL parser would take `.` and `..` for folders. */
export const id = textUpTo(MAX_ID_LENGTH)
  .min(1)
  .refine((value) => value !== '.' && value !== '..', 'must not be "." or ".."');

export function wholeNumber(min: number, max: number): z.ZodType<number, string> {
  const message = `must be a whole number from ${min} to ${max}`;
  return z
    .string()
    .regex(/^-?\d{1,16}$/, message)
    .transform(Number)
    .pipe(z.number().min(min, message).max(max, message));
}

export function decimal(min: number, max: number): z.ZodType<number, string> {
  const message = `must be a number from ${min} to ${max}`;
  return z
    .string()
    .regex(/^[+-]?(\d{1,20}(\.\d{0,20})?|\.\d{1,20})(e[+-]?\d{1,3})?$/i, message)
    .transform(Number)
    .pipe(z.number(message).min(min, message).max(max, message));
}

export function oneOf<const T extends string>(...words: T[]): z.ZodType<T, string> {
  return z.enum(words, `must be one of ${words.join(', ')}`);
}

export const flag = z.stringbool('must be true or false');

export const upload = z
  .instanceof(Upload, { error: 'must be a file in a multipart body' })
  // Not `meta`, whose copy of the schema reports an absent file as a wrong one.
  .register(z.globalRegistry, { type: 'string', contentMediaType: 'application/octet-stream' });

/** Attica sends what is unset as a bare name, so an empty value counts as none. */
export function optional<T>(schema: z.ZodType<T>): z.ZodOptional<z.ZodType<T | undefined>> {
  return z.preprocess((value) => (value === '' ? undefined : value), schema.optional()).optional();
}

/** Ids joined by `separator`. They are sorted, so that `1x2` and `2x1` share a cache entry. */
export function idList(separator: RegExp): z.ZodType<string[], string | undefined> {
  return text
    .default('')
    .transform((joined) => [...new Set(joined.split(separator).filter(Boolean))].sort())
    .pipe(z.array(id).max(MAX_LIST_LENGTH, `must list at most ${MAX_LIST_LENGTH} ids`));
}

/** Spread into an operation's parameters, and read with `pagingOf`. */
export const paging = {
  page: optional(wholeNumber(0, MAX_PAGE)),
  pagesize: optional(wholeNumber(1, MAX_PAGE_SIZE)),
};

export function pagingOf(given: { page?: number; pagesize?: number }): Paging {
  return { page: given.page ?? 0, pageSize: given.pagesize ?? DEFAULT_PAGE_SIZE };
}

/** For an operation that takes nothing. */
export const noInput = z.object({});
