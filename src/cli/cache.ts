import { Command } from 'commander';
import type { Config } from '../config/config';
import type { ConfigFlags } from '../config/load';
import { hintFor } from '../config/source';
import { EVERYTHING } from '../core/cache/tags';
import { OperatorError } from '../core/errors';
import { scopeOf } from '../runtime/adapter-context';
import { announce, command, withFoundation } from './common';

export function cacheCommand(): Command {
  const purge = command('purge')
    .description('empty the cache on every replica')
    .option('--provider <id>', "only what came from this provider's backends")
    .option('--redis <url>', 'as given to serve')
    .option('--upstream <url>', 'as given to serve')
    .action(run);
  return new Command('cache').description('manage the cache').addCommand(purge);
}

function run({ provider, ...flags }: ConfigFlags & { provider?: string }): Promise<void> {
  return withFoundation(
    flags,
    async (base) => {
      await announce(base, provider === undefined ? [EVERYTHING] : scopesOf(provider, base.config));
      if (base.redis && !base.redis.isUp) {
        throw new OperatorError(
          `Redis is out of reach (${base.redis.trouble}). Only replicas that share this data folder were told.`,
        );
      }
      console.log(`Purged ${provider === undefined ? 'the cache' : `the cache of ${provider}`}.`);
    },
    'silent',
  );
}

function scopesOf(id: string, { providers, backends }: Config): string[] {
  const provider = providers.find((candidate) => candidate.id === id);
  if (!provider) {
    const ids = providers.map((candidate) => candidate.id);
    throw new OperatorError(`There is no provider ${id}. ${hintFor(id, ids)}`);
  }
  const names = [provider.auth, ...Object.values(provider.services)];
  return backends.filter(({ name }) => names.includes(name)).map(scopeOf);
}
