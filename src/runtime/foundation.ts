import type { Logger } from 'pino';
import type { Config } from '../config/config';
import { Cache } from '../core/cache/cache';
import { Coherence } from '../core/cache/coherence';
import { RedisLink } from '../core/redis/link';
import { Secrets } from '../core/secrets';
import type { Storage } from '../storage';
import { secretIn } from './secret';

/** What a server and a command both stand on. */
export interface Foundation {
  config: Config;
  log: Logger;
  secrets: Secrets;
  redis: RedisLink | undefined;
  cache: Cache;
  /** Loaded and opened on first use, so that a gateway that only caches needs no database. */
  storage: () => Promise<Storage>;
  close: () => Promise<void>;
}

export async function openFoundation(config: Config, log: Logger): Promise<Foundation> {
  const secrets = new Secrets(config.secret ?? (await secretIn(config.dataDir)));
  const { redis: url, prefix, redisTimeout, ttl, staleIfError, memory } = config.cache;
  const redis =
    url === undefined ? undefined : new RedisLink({ url, prefix, timeoutMs: redisTimeout }, log);
  const coherence = new Coherence(redis, log);
  await coherence.start();

  const settings = { ttlMs: ttl, staleIfErrorMs: staleIfError, memoryBytes: memory };
  let storage: Promise<Storage> | undefined;
  return {
    config,
    log,
    secrets,
    redis,
    cache: new Cache(settings, coherence, redis),
    storage: () => (storage ??= import('../storage/index.ts').then((it) => it.openStorage(config))),
    async close() {
      await coherence.stop();
      redis?.close();
      await (await storage?.catch(() => undefined))?.close();
    },
  };
}
