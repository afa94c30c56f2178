import { Command } from 'commander';
import { VERSION } from '../core/version';

/** In the order of the help. */
const COMMANDS: Readonly<Record<string, () => Promise<Command>>> = {
  serve: async () => (await import('./serve.ts')).serveCommand(),
  import: async () => (await import('./import.ts')).importCommand(),
  category: async () => (await import('./category.ts')).categoryCommand(),
  backup: async () => (await import('./backup.ts')).backupCommand(),
  restore: async () => (await import('./restore.ts')).restoreCommand(),
  user: async () => (await import('./user/index.ts')).userCommand(),
  forum: async () => (await import('./forum.ts')).forumCommand(),
  check: async () => (await import('./check.ts')).checkCommand(),
  cache: async () => (await import('./cache.ts')).cacheCommand(),
  'discourse-key': async () => (await import('./discourse-key.ts')).discourseKeyCommand(),
};

/** Loads the wanted command alone, so that it starts sooner. For any other word, all are loaded. */
export async function createProgram(wanted?: string): Promise<Command> {
  const program = new Command('ocs-gateway')
    .description('A caching gateway for the Open Collaboration Services API')
    .version(VERSION);
  const all = Object.entries(COMMANDS);
  const named = all.filter(([name]) => name === wanted);
  for (const [, load] of named.length > 0 ? named : all) program.addCommand(await load());
  return program;
}
