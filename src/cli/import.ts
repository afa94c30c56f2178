import type { Command } from 'commander';
import { importFolder } from '../adapters/local/import/folder';
import type { ImportReport } from '../adapters/local/import/report';
import { topic } from '../core/topics';
import { command, type CommonFlags, withStore } from './common';
import { importUrl, storeUrlOf, type UrlFlags, withUrlFlags } from './import-url';

export function importCommand(): Command {
  return withUrlFlags(command('import'))
    .description('load a folder of items, or mirror an OCS store, into the embedded store')
    .argument(
      '<source>',
      "a folder laid out as <category>/<item>/ or <category>/<file>, or a store's OCS address",
    )
    .option('--prune', 'remove items that were imported before and are gone from the source')
    .action((source: string, flags: CommonFlags & UrlFlags) => {
      const url = storeUrlOf(source, flags);
      return withStore(flags, async ({ storage, context }) => {
        try {
          print(
            await (url ? importUrl(storage, url, flags) : importFolder(storage, source, flags)),
          );
        } finally {
          // A run that stops halfway has changed something too.
          await context.changed(AFFECTED.map((service) => topic(service)));
        }
      });
    });
}

const AFFECTED = ['content', 'fan', 'comments', 'knowledgebase', 'activity'] as const;

function print(report: ImportReport): void {
  const { added, changed, unchanged, removed, missing, problems, warnings } = report;
  for (const { what, why } of warnings) console.error(`Warning: ${what}: ${why}`);
  for (const { what, why } of problems) console.error(`Not imported: ${what}: ${why}`);

  const counts = [`${added} added`, `${changed} changed`, `${unchanged} unchanged`];
  if (removed > 0) counts.push(`${removed} removed`);
  if (problems.length > 0) counts.push(`${problems.length} not imported`);
  console.log(`Items: ${counts.join(', ')}.`);
  if (missing > 0) {
    console.log(`Gone from the source but kept: ${missing}. To remove them, add --prune.`);
  }
  if (problems.length > 0) process.exitCode = 1;
}
