import { z } from 'zod';
import { readYamlFile } from '../../../config/yaml-file';
import { line, text } from '../../../core/operations/parameters';

const MAX_TAGS = 100;
const MAX_PREVIEWS = 20;

/** Notepad adds `.txt`, which Windows then hides. */
export const MANIFEST_NAME = /^item\.ya?ml(\.txt)?$/i;

/** An empty text counts as none. */
const short = line.trim().transform((value) => value || undefined);
const long = text.transform((value) => (value.trim() === '' ? undefined : value));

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

const manifest = z
  .strictObject({
    name: short,
    version: short,
    summary: long,
    description: long,
    author: short,
    license: long,
    tags: listOf(MAX_TAGS, (tags) => tags.split(',')),
    previews: listOf(MAX_PREVIEWS, (name) => [name]),
  })
  .partial();

/** An item's `item.yaml`. */
export type Manifest = z.output<typeof manifest>;

export function readManifest(path: string): Promise<Manifest> {
  return readYamlFile(path, manifest);
}
