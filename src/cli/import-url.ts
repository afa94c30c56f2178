import { type Command, InvalidArgumentError } from 'commander';
import type { z } from 'zod';
import type { ImportReport } from '../adapters/local/import/report';
import { origin } from '../adapters/ocs/options';
import { baseUrl, count } from '../config/values';
import { OperatorError } from '../core/errors';
import { mirror } from '../mirror';
import type { Storage } from '../storage';

export interface UrlFlags {
  prune?: boolean;
  category?: string[];
  fileOrigin?: string[];
  filesPerMinute?: number;
}

/** Adds the flags of `import URL`. */
export function withUrlFlags(command: Command): Command {
  return command
    .option(
      '--category <id>',
      'of a store, copy this category and those below it (repeatable; default: all)',
      (id: string, earlier?: string[]) => [...(earlier ?? []), id],
    )
    .option(
      '--files-per-minute <n>',
      "the pace of a store's downloads (default: 10, and no limit on loopback)",
      (text: string) => flagValue(count(1, 60_000), text),
    )
    .option(
      '--file-origin <url>',
      "a private origin that a store's files may come from (repeatable)",
      (text: string, earlier?: string[]) => [...(earlier ?? []), flagValue(origin, text)],
    );
}

/** The store's base address, or `undefined` where the source is a folder. */
export function storeUrlOf(source: string, flags: UrlFlags): string | undefined {
  if (!/^[a-z]+:\/\//i.test(source)) {
    if ((flags.category ?? flags.fileOrigin ?? flags.filesPerMinute) === undefined) return;
    throw new OperatorError(
      '--category, --files-per-minute and --file-origin are for a store, ' +
        'whose address starts with http:// or https://.',
    );
  }
  const { data, error } = baseUrl.safeParse(source);
  if (error) throw new OperatorError(`The store's address ${reasonOf(error)}.`);
  return data;
}

export function importUrl(storage: Storage, url: string, flags: UrlFlags): Promise<ImportReport> {
  return mirror(storage, {
    url,
    categories: flags.category ?? [],
    prune: flags.prune,
    fileOrigins: flags.fileOrigin,
    filesPerMinute: flags.filesPerMinute,
    progressTo: process.stderr,
  });
}

function flagValue<T>(schema: z.ZodType<T>, text: string): T {
  const { data, error } = schema.safeParse(text);
  if (error) throw new InvalidArgumentError(`It ${reasonOf(error)}.`);
  return data;
}

function reasonOf({ issues }: z.ZodError): string {
  return issues[0]?.message ?? 'is not valid';
}
