import type { Logger } from 'pino';
import type { Logins } from './auth/logins';
import type { BackendCalls } from './backend-calls';
import type { Cache } from './cache/cache';
import type { Dispatcher } from './dispatcher';
import type { MountedBackend, Provider } from './provider';
import type { RateLimit } from './rate-limit';
import type { RedisLink } from './redis/link';
import type { Secrets } from './secrets';
import type { Statistics } from './statistics';

/** A running gateway, short of HTTP. */
export interface Engine {
  /** Never empty. The first is also served at the root. */
  providers: readonly Provider[];
  backends: readonly MountedBackend[];
  dispatcher: Dispatcher;
  logins: Logins;
  cache: Cache;
  calls: BackendCalls;
  rateLimit: RateLimit | undefined;
  statistics: Statistics;
  secrets: Secrets;
  redis: RedisLink | undefined;
  log: Logger;
  close: () => Promise<void>;
}
