import { startKdeStore, type StoreOptions } from '../../test/backends/kde-store';
import { configFile } from '../../test/support/config-file';
import { spawnGateway } from '../../test/support/processes';
import { type OwnRedis, startRedis } from '../../test/support/redis';
import { program } from '../../test/support/requirements';
import { removeScratchDirs } from '../../test/support/scratch';

/** `pids` are all whose CPU counts as this server's. */
export interface Server {
  url: string;
  pids: number[];
}

const stops: (() => Promise<unknown>)[] = [];

export function stopAtEnd(stop: () => Promise<unknown>) {
  stops.push(stop);
}

export async function stopServers() {
  for (const stop of stops.splice(0).reverse()) await stop();
  removeScratchDirs();
}

/** Whether all of these programs are installed. It names those that are not. */
export function has(...programs: string[]) {
  const absent = programs.filter((name) => !program(name).met);
  if (absent.length > 0) console.log(`Left out for want of ${absent.join(' and ')}.`);
  return absent.length === 0;
}

export async function runStore(options?: StoreOptions) {
  const store = await startKdeStore(options);
  stopAtEnd(() => store.close());
  return store;
}

export async function runRedis(settings: string[] = []) {
  const redis = await startRedis(['save ""', ...settings]);
  stopAtEnd(() => redis.close());
  return redis;
}

/** The rate limit counts every request, but is never reached. Metrics are on. */
export async function runGateway(config: object, redis?: OwnRedis) {
  const path = configFile({
    server: { drain: '0s' },
    log: { requests: false },
    rateLimit: { requests: 1e9, per: '15m' },
    cache: { ttl: '1h', redis: redis?.url },
    ...config,
  });
  const gateway = await spawnGateway(['--config', path]);
  stopAtEnd(() => gateway.stop());
  const pid = Number(gateway.child.pid);
  return { ...gateway, configPath: path, pid, pids: redis ? [pid, redis.pid] : [pid] };
}

/** The configuration of a gateway in front of an OCS server. */
export function inFrontOf(url: string, options: object = {}) {
  const services = { content: 'store', comments: 'store', person: 'store' };
  return {
    backends: { store: { type: 'ocs', url, ...options } },
    providers: [{ id: 'store', auth: 'store', services }],
  };
}
