import type { Command } from 'commander';
import { backUp } from '../storage/backup';
import { command, type CommonFlags, withStore } from './common';

export function backupCommand(): Command {
  return command('backup')
    .description('copy the database, its files and the secret into a folder, also while serving')
    .argument('<folder>', 'a new or empty folder')
    .action((folder: string, flags: CommonFlags) =>
      withStore(flags, async ({ storage, context }) => {
        const { files, lost } = await backUp(storage, context.dataDir, folder);
        console.log(`Backed up ${storage.engine.description} and ${files} files to ${folder}.`);
        for (const hash of lost) {
          console.error(`Not backed up: ${storage.files.pathOf(hash)} is missing or damaged.`);
          process.exitCode = 1;
        }
      }),
    );
}
