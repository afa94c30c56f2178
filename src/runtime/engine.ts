import type { Config } from '../config/config';
import { LoginGuard } from '../core/auth/guard';
import { Logins } from '../core/auth/logins';
import { BackendCalls } from '../core/backend-calls';
import { Notices } from '../core/cache/notices';
import { Dispatcher } from '../core/dispatcher';
import type { Engine } from '../core/engine';
import { RateLimit } from '../core/rate-limit';
import { Statistics } from '../core/statistics';
import type { Foundation } from './foundation';
import { mount } from './mount';

/** Closing the engine leaves its foundation open. */
export async function startEngine(base: Foundation): Promise<Engine> {
  const { config, log, secrets, redis, cache } = base;
  const notices = new Notices(config.dataDir);
  const mounted = await mount(base);
  await notices.watch((tags) => cache.coherence.invalidate(tags), lookBackFor(config));

  const statistics = new Statistics();
  const calls = new BackendCalls(statistics, log);
  const budget = { failures: config.logins.failuresPerAddress, windowMs: config.logins.per };
  const logins = new Logins(new LoginGuard(budget, redis), cache.coherence, calls, secrets);
  const rateLimit = config.rateLimit
    ? new RateLimit({ requests: config.rateLimit.requests, perMs: config.rateLimit.per }, redis)
    : undefined;

  return {
    providers: mounted.providers,
    backends: mounted.backends,
    dispatcher: new Dispatcher(logins, cache, calls, mounted.backends),
    logins,
    cache,
    calls,
    rateLimit,
    statistics,
    secrets,
    redis,
    log,
    async close() {
      notices.close();
      rateLimit?.close();
      statistics.close();
      await mounted.close();
    },
  };
}

/** A command without Redis may have run while no server did, leaving outdated results there. */
function lookBackFor({ cache }: Config): number {
  return cache.redis === undefined ? 0 : 4 * cache.ttl;
}
