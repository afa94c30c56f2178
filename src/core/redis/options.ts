import type { RedisOptions } from 'ioredis';

export const RECONNECT_MS = 100;
const DEFAULT_PORT = 6379;
const DEFAULT_SENTINEL_PORT = 26379;

// A URL parser refuses Sentinel's list of hosts.
const ADDRESS =
  /^redis(?<tls>s)?(?<sentinel>\+sentinel)?:\/\/(?:(?<user>[^:@/]*)(?::(?<password>[^/]*))?@)?(?<hosts>[^/?@]+)\/?(?<path>[^?]*)(?:\?(?<query>.*))?$/;

/**
 * Reads `redis://[user:password@]host[:port][/db]` or
 * `redis+sentinel://[user:password@]host[:port],…/master[/db][?sentinelPassword=…]`; `rediss`
 * means TLS. Gives `undefined` for anything else.
 */
export function parseRedisUrl(url: string): RedisOptions | undefined {
  const parts = ADDRESS.exec(url)?.groups;
  if (!parts) return undefined;

  const path = (parts.path ?? '').split('/').filter(Boolean);
  const name = parts.sentinel ? path.shift() : undefined;
  const [db = '0', ...surplus] = path;
  if (!/^\d+$/.test(db) || surplus.length > 0 || (parts.sentinel && !name)) return undefined;

  try {
    const hosts = (parts.hosts ?? '').split(',');
    const tls = parts.tls ? {} : undefined;
    const common = {
      db: Number(db),
      username: decodeURIComponent(parts.user ?? '') || undefined,
      password: decodeURIComponent(parts.password ?? '') || undefined,
      tls,
    };
    if (!parts.sentinel) return { ...common, ...endpoint(hosts.join(), DEFAULT_PORT) };
    return {
      ...common,
      name,
      sentinels: hosts.map((host) => endpoint(host, DEFAULT_SENTINEL_PORT)),
      sentinelPassword: new URLSearchParams(parts.query).get('sentinelPassword') ?? undefined,
      sentinelTLS: tls,
      enableTLSForSentinelMode: tls !== undefined,
    };
  } catch {
    return undefined;
  }
}

function endpoint(authority: string, defaultPort: number): { host: string; port: number } {
  const { hostname, port } = new URL(`redis://${authority}`);
  return { host: hostname.replace(/^\[|\]$/g, ''), port: port ? Number(port) : defaultPort };
}

export function redisOptions({ url, timeoutMs }: { url: string; timeoutMs: number }): RedisOptions {
  const patienceMs = Math.max(2000, 2 * timeoutMs);
  return {
    ...parseRedisUrl(url),
    // A command that cannot be sent now is not wanted later.
    enableOfflineQueue: false,
    autoResendUnfulfilledCommands: false,
    autoResubscribe: false,
    maxRetriesPerRequest: 0,
    connectTimeout: patienceMs,
    socketTimeout: patienceMs,
    disconnectTimeout: RECONNECT_MS,
    retryStrategy: () => RECONNECT_MS,
    sentinelRetryStrategy: () => RECONNECT_MS,
    sentinelCommandTimeout: patienceMs,
    failoverDetector: true,
    // A master that was demoted keeps its connections open.
    reconnectOnError: (error) => error.message.includes('READONLY'),
  };
}
