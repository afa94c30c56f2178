import type { Command } from 'commander';
import { ASSIGNABLE_SERVICES } from '../core/services/ports';
import { topic } from '../core/topics';
import { restore } from '../storage/backup';
import { command, type CommonFlags, withStore } from './common';

interface Flags extends CommonFlags {
  replace?: boolean;
}

const EVERYTHING = [...ASSIGNABLE_SERVICES, 'cloud', 'logins'] as const;

export function restoreCommand(): Command {
  return command('restore')
    .description('load a backup into the store, on either database, also while serving')
    .argument('<folder>', 'a folder that "backup" wrote')
    .option('--replace', 'give up what the store holds now')
    .action((folder: string, flags: Flags) =>
      withStore(flags, async ({ storage, context }) => {
        const summary = await restore(storage, context.dataDir, folder, flags);
        await context.changed(EVERYTHING.map((service) => topic(service)));

        const { created, files, lost, hasNewSecret } = summary;
        const target = storage.engine.description;
        console.log(`Restored the backup of ${created}, with ${files} files, into ${target}.`);
        if (lost.length > 0) console.error(`Files lost before it was taken: ${lost.length}.`);
        if (hasNewSecret) console.log('It has a secret of its own: restart any running gateway.');
      }),
    );
}
