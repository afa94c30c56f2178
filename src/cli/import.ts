import type { Command } from 'commander';
import { importFolder } from '../adapters/local/import/folder';
import type { ImportReport } from '../adapters/local/import/report';
import { topic } from '../core/topics';
import { command, type CommonFlags, withStore } from './common';

interface Flags extends CommonFlags {
  prune?: boolean;
}

export function importCommand(): Command {
  return command('import')
    .description('load a folder of items into the embedded store')
    .argument('<source>', 'a folder laid out as <category>/<item>/ or <category>/<file>')
    .option('--prune', 'remove items that were imported before and are gone from the source')
    .action((source: string, flags: Flags) =>
      withStore(flags, async ({ storage, context }) => {
        try {
          print(await importFolder(storage, source, flags));
        } finally {
          // A run that stops halfway has changed something too.
          await context.changed(AFFECTED.map((service) => topic(service)));
        }
      }),
    );
}

const AFFECTED = ['content', 'fan', 'comments', 'knowledgebase', 'activity'] as const;

function print(report: ImportReport): void {
  const { added, changed, unchanged, removed, missing, problems, warnings = [] } = report;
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
