import { Command } from 'commander';
import { destination } from 'pino';
import type { AdapterContext } from '../adapters/adapter';
import type { BackendConfig } from '../config/backends';
import { type Config, readConfig } from '../config/config';
import { type ConfigFlags, loadConfig } from '../config/load';
import { Notices } from '../core/cache/notices';
import { contextFor, EMBEDDED_SCOPE } from '../runtime/adapter-context';
import { type Foundation, openFoundation } from '../runtime/foundation';
import { createLog } from '../runtime/log';
import type { Storage } from '../storage';

export type CommonFlags = Pick<ConfigFlags, 'config' | 'dataDir'>;

export interface Store {
  storage: Storage;
  /** The embedded backend's. Its `changed` reaches running servers. */
  context: AdapterContext;
  config: Config;
}

/** A command with the flags that all of them take. */
export function command(name: string): Command {
  return new Command(name)
    .option('--config <file>', 'the configuration, in YAML')
    .option('--data-dir <dir>', 'where the store and its files are kept (default: ./data)');
}

export async function withFoundation<T>(
  flags: ConfigFlags,
  work: (base: Foundation) => Promise<T>,
  logLevel = 'warn',
): Promise<T> {
  const log = createLog(logLevel, destination({ fd: 2, sync: true }));
  const base = await openFoundation(await loadConfig(flags), log);
  try {
    return await work(base);
  } finally {
    await base.close();
  }
}

/** Tells running servers through Redis, and through the data folder in case they have none. */
export async function announce(base: Foundation, tags: readonly string[]): Promise<void> {
  await base.cache.coherence.invalidate(tags);
  const notices = new Notices(base.config.dataDir);
  for (const tag of tags) await notices.post(tag);
}

export function withStore<T>(flags: CommonFlags, work: (store: Store) => Promise<T>): Promise<T> {
  return withFoundation(flags, async (base) => {
    const { config } = base;
    const context = await contextFor(await embeddedBackendOf(config), base, []);
    const changed = (): Promise<void> => announce(base, [EMBEDDED_SCOPE]);
    try {
      return await work({
        storage: await base.storage(),
        context: { ...context, changed },
        config,
      });
    } finally {
      await context.http.close();
    }
  });
}

/** The store can be filled before any provider uses it. */
async function embeddedBackendOf({ backends }: Config): Promise<BackendConfig> {
  const configured = backends.find(({ adapter }) => adapter.embedded);
  return configured ?? embeddedBackendOf(await readConfig({ data: {}, locate: () => undefined }));
}
