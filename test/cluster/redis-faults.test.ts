import { type OwnRedis, startRedis } from '../support/redis';
import { describeWith, program } from '../support/requirements';
import { eventually } from '../support/servers';
import { atOnce } from '../support/timing';
import { type Cluster, type Replica, scoreOn, startCluster, untilRedisIs, voteOn } from './cluster';

let cluster: Cluster;
let pair: Replica[];
let next = 0;

/** An item with the score 0, which Redis and both replicas hold. */
async function cachedItem() {
  const item = Object.assign(cluster.store.items[next++], { score: 0 });
  await untilRedisIs('up', pair);
  for (const replica of [...pair, ...pair]) await scoreOn(replica, item.id);
  return item;
}

const scoresOf = (id: number) => atOnce(2, (index) => scoreOn(pair[index], id));

async function expectService(id: number) {
  const { id: uncachedId, score } = cluster.store.items[next++];
  expect(await scoresOf(id)).toEqual([0, 0]);
  expect(await scoresOf(uncachedId)).toEqual([score, score]);
  expect((await voteOn(pair[0], id, 100)).code).toBe(100);
  expect(await scoreOn(pair[0], id)).toBe(50);
}

describeWith(program('redis-server'), 'when Redis fails', () => {
  let redis: OwnRedis;

  beforeAll(async () => {
    redis = await startRedis();
    cluster = await startCluster({ cache: { redis: redis.url, redisTimeout: '1s' } });
    pair = await cluster.addPair();
  });
  afterAll(() => Promise.all([cluster.close(), redis.close()]));

  test.each([
    ['killed', () => redis.kill(), () => redis.start()],
    [
      'killed, and comes back with old data',
      () => redis.command('SAVE').then(() => redis.kill()),
      () => redis.start(),
    ],
    ['frozen', () => redis.signal('SIGSTOP'), () => redis.signal('SIGCONT')],
    [
      'full',
      () => redis.command('CONFIG', 'SET', 'maxmemory', 1),
      () => redis.command('CONFIG', 'SET', 'maxmemory', 0),
    ],
    ['emptied', () => redis.command('FLUSHALL'), () => undefined],
  ])('by being %s, all is answered and no write is forgotten', async (_how, fail, recover) => {
    const { id } = await cachedItem();
    await fail();
    await expectService(id);

    await recover();
    await untilRedisIs('up', pair);
    await eventually(async () => expect(await scoreOn(pair[1], id)).toBe(50));
    expect(await scoresOf(id)).toEqual([50, 50]);
  });

  test('and the writer dies before it returns, the write is still not forgotten', async () => {
    const writer = await cluster.addReplica();
    const { id } = await cachedItem();
    await redis.command('SAVE');
    await redis.kill();
    await voteOn(writer, id, 100);
    await writer.stop('SIGKILL');

    await redis.start();
    await untilRedisIs('up', pair);
    expect(await scoresOf(id)).toEqual([50, 50]);
  });

  test('together with the backend, the last good reply is served', async () => {
    const { id } = await cachedItem();
    await redis.kill();
    cluster.store.fault = 'http500';
    const started = await cluster.addReplica();

    expect(await scoresOf(id)).toEqual([0, 0]);
    expect((await started.v1.get(`content/data/${id}`)).code).toBe(503);
    await redis.start();
    await untilRedisIs('up', [...pair, started]);
    expect(await scoresOf(id)).toEqual([0, 0]);
  });
});

describeWith(program('redis-server'), 'with Redis Sentinel', () => {
  let servers: OwnRedis[];

  beforeAll(async () => {
    const master = await startRedis(['save ""', 'repl-diskless-sync-delay 0']);
    const standby = await startRedis(['save ""', `replicaof 127.0.0.1 ${master.port}`]);
    await eventually(async () => expect(await standby.command('ROLE')).toContain('connected'));
    const watching = [`monitor ocs 127.0.0.1 ${master.port} 1`, 'down-after-milliseconds ocs 1000'];
    const settings = [...watching, 'failover-timeout ocs 3000'].map((line) => `sentinel ${line}`);
    const sentinel = await startRedis(settings, ['--sentinel']);
    servers = [master, standby, sentinel];

    const redis = `redis+sentinel://127.0.0.1:${sentinel.port}/ocs`;
    cluster = await startCluster({ cache: { redis, redisTimeout: '1s' } });
    pair = await cluster.addPair();
  });
  afterAll(() => Promise.all([cluster, ...servers].map((each) => each.close())));

  test('a failover costs no answer, and the replicas find each other again', async () => {
    const [master, standby] = servers;
    const { id } = await cachedItem();
    await master.kill();
    await expectService(id);

    await eventually(async () => expect(await standby.command('ROLE')).toContain('master'), 40_000);
    await untilRedisIs('up', pair);
    expect(await scoresOf(id)).toEqual([50, 50]);
    await voteOn(pair[1], id, 100);
    expect(await scoresOf(id)).toEqual([75, 75]);
  });
});
