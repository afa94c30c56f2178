import { setTimeout as sleep } from 'node:timers/promises';
import { untilRedisIs } from '../test/cluster/cluster';
import { get } from './support/load';
import { has, inFrontOf, runGateway, runRedis, runStore } from './support/servers';

const WATCH_MS = 3000;

/** The longest that any request takes while Redis fails, with the default `cache.redisTimeout`. */
export async function run() {
  if (!has('redis-server')) return;
  const store = await runStore();
  const redis = await runRedis();
  const [gateway, other] = [
    await runGateway(inFrontOf(store.url), redis),
    await runGateway(inFrontOf(store.url), redis),
  ];
  let unique = 0;
  const requests = {
    hit: () => get(`${gateway.url}/v1/content/data/1000001`),
    miss: () => get(`${gateway.url}/v1/content/data?unique=${unique++}`),
    write: async () => {
      const voter = gateway.v1.as('ann', 'secret-of-ann');
      const { code, message } = await voter.post('content/vote/1000002', { vote: 80 });
      if (code !== 100) throw new Error(message);
    },
  };
  const nothing = () => undefined;
  const faults: Record<string, [fail: () => unknown, recover: () => unknown]> = {
    'warming up': [nothing, nothing],
    healthy: [nothing, nothing],
    killed: [() => redis.kill(), () => redis.start()],
    frozen: [() => redis.signal('SIGSTOP'), () => redis.signal('SIGCONT')],
    full: [
      () => redis.command('CONFIG', 'SET', 'maxmemory', 1),
      () => redis.command('CONFIG', 'SET', 'maxmemory', 0),
    ],
    emptied: [() => redis.command('FLUSHALL'), nothing],
  };

  const rows: Record<string, object> = {};
  for (const [name, [fail, recover]] of Object.entries(faults)) {
    await untilRedisIs('up', [gateway, other]);
    const watching = Object.entries(requests).map(async ([kind, ask]) => [kind, await worst(ask)]);
    await sleep(WATCH_MS / 4);
    await fail();
    rows[name] = Object.fromEntries(await Promise.all(watching));
    await recover();
  }
  delete rows['warming up'];
  console.log('The slowest request, in ms, by the state of Redis');
  console.table(rows);
}

async function worst(ask: () => Promise<unknown>) {
  let slowest = 0;
  for (const end = performance.now() + WATCH_MS; performance.now() < end; await sleep(10)) {
    const start = performance.now();
    await ask();
    slowest = Math.max(slowest, performance.now() - start);
  }
  return Math.round(slowest);
}
