import { z } from 'zod';
import { readFile } from 'node:fs/promises';
import { parse } from 'yaml';
import { line, text } from '../../../core/operations/parameters';

const MAX_TAGS = 100;
const MAX_PREVIEWS = 20;

export const MANIFEST_NAME = /^item\.ya?ml$/i;

function isBlank(value: unknown): boolean {
  return value === '' || value === null || value === undefined;
}

/** A key with nothing after it counts as absent. */
function optional<T>(schema: z.ZodType<T>): z.ZodOptional<z.ZodType<T | undefined>> {
  return z
    .preprocess((value) => (isBlank(value) ? undefined : value), schema.optional())
    .optional();
}

/** A list, which may also be written as one text that `split` takes apart. */
function listOf(max: number, split: (text: string) => string[]): z.ZodType<string[]> {
  return z.preprocess(
    (value) => (typeof value === 'string' ? split(value) : value),
    z
      .array(line.trim(), 'must be a list')
      .max(max, `must list at most ${max}`)
      .transform((entries) => entries.filter(Boolean)),
  );
}

const manifest = z.preprocess(
  (value) => (isBlank(value) ? {} : value),
  z.strictObject({
    name: optional(line.trim()),
    version: optional(line.trim()),
    summary: optional(text.trim()),
    description: optional(text),
    author: optional(line.trim()),
    license: optional(text.trim()),
    tags: optional(listOf(MAX_TAGS, (tags) => tags.split(','))),
    previews: optional(listOf(MAX_PREVIEWS, (name) => [name])),
  }),
);

/** An item's `item.yaml`. */
export type Manifest = z.output<typeof manifest>;

export async function readManifest(path: string): Promise<Manifest> {
  return manifest.parse(parse(await readFile(path, 'utf8'), { schema: 'failsafe' }));
}
