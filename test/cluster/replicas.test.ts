import { type OwnRedis, startRedis } from '../support/redis';
import { describeWith, program } from '../support/requirements';
import { eventually } from '../support/servers';
import { atOnce, gate } from '../support/timing';
import { type Cluster, type Replica, scoreOn, startCluster, voteOn } from './cluster';

describeWith(program('redis-server'), 'two replicas on one Redis', () => {
  const RATE_LIMIT = 2000;
  let redis: OwnRedis;
  let cluster: Cluster;
  let pair: Replica[];
  let next = 0;
  const freshItem = () => cluster.store.items[next++];

  beforeAll(async () => {
    redis = await startRedis();
    cluster = await startCluster({
      server: { trustProxy: 1 },
      cache: { redis: redis.url, redisTimeout: '10s' },
      rateLimit: { requests: RATE_LIMIT, per: '1h' },
    });
    pair = await cluster.addPair();
  });
  afterEach(() => cluster.store.reset());
  afterAll(() => Promise.all([cluster.close(), redis.close()]));

  test('make one backend call for a crowd on both', async () => {
    cluster.store.delayMs = 300;
    const replies = await atOnce(50, (index) =>
      pair[index % 2].v1.get('content/data', {
        search: 'crowd',
        format: index % 3 ? 'xml' : 'json',
      }),
    );
    expect(replies.map(({ code }) => code)).toEqual(Array(50).fill(100));
    expect(cluster.store.count()).toBe(1);
  });

  test('make one more when the replica that was fetching dies', async () => {
    const { store } = cluster;
    const { id, score } = freshItem();
    const doomed = await cluster.addReplica();
    store.hold = () => (store.count() === 1 ? gate().opened : undefined);
    const lost = scoreOn(doomed, id).catch(() => 'lost');
    await eventually(() => expect(store.count()).toBe(1));

    const crowd = atOnce(20, (index) => scoreOn(pair[index % 2], id));
    await doomed.stop('SIGKILL');
    expect(await crowd).toEqual(Array(20).fill(score));
    expect([await lost, store.count()]).toEqual(['lost', 2]);
  });

  test("show each other's writes in the very next read", async () => {
    const item = freshItem();
    for (let round = 0; round < 30; round++) {
      const [writer, reader] = round % 2 ? pair : pair.toReversed();
      await scoreOn(reader, item.id);
      await scoreOn(reader, item.id);
      expect((await voteOn(writer, item.id, (round % 2) * 100)).code).toBe(100);
      expect(await scoreOn(reader, item.id)).toBe(item.score);
    }
  });

  test('show a write to a replica that was frozen while it was made', async () => {
    const item = Object.assign(freshItem(), { score: 0 });
    await scoreOn(pair[1], item.id);
    pair[1].child.kill('SIGSTOP');
    await voteOn(pair[0], item.id, 100);

    const read = scoreOn(pair[1], item.id);
    pair[1].child.kill('SIGCONT');
    expect(await read).toBe(50);
  });

  test('never let an older fetch overwrite a newer one', async () => {
    const { store } = cluster;
    const item = Object.assign(freshItem(), { score: 0 });
    const { open, opened } = gate();
    store.hold = () => (store.count() === 1 ? opened : undefined);
    const older = scoreOn(pair[0], item.id);
    await eventually(() => expect(store.count()).toBe(1));

    await voteOn(pair[1], item.id, 100);
    expect(await scoreOn(pair[1], item.id)).toBe(50);
    open();
    expect(await older).toBe(0);
    expect(await atOnce(2, (index) => scoreOn(pair[index], item.id))).toEqual([50, 50]);
  });

  test.each([[[]], [['--provider', 'main']]])(
    'are both emptied by cache purge %j',
    async (flags) => {
      const item = freshItem();
      await atOnce(4, (index) => scoreOn(pair[index % 2], item.id));
      item.score = 7;

      expect(await cluster.command(['cache', 'purge', ...flags])).toMatchObject({ status: 0 });
      expect(await atOnce(2, (index) => scoreOn(pair[index], item.id))).toEqual([7, 7]);
    },
  );

  test('share the rate limit, without asking Redis on each hit', async () => {
    const [one, other] = pair.map(({ v1 }) => v1.with({ 'x-forwarded-for': '192.0.2.1' }));
    await other.get('config');
    await redis.command('CONFIG', 'RESETSTAT');
    await atOnce(10, async () => {
      for (let count = 0; count < RATE_LIMIT / 10; count++) await one.get('content/categories');
    });
    const commands = String(await redis.command('INFO', 'commandstats'));
    expect(Number(/cmdstat_incrby:calls=(\d+)/.exec(commands)?.[1])).toBeLessThan(RATE_LIMIT / 10);

    // At 20 tries a second, the other replica's own count stays far below the limit.
    await eventually(async () => expect((await other.get('config')).code).toBe(200));
  });

  test.each([
    ['text', (key: string) => ['SET', key, 'of another release']],
    ['another shape', (key: string) => ['HSET', key, 'json', '{"other": "shape"}']],
  ])('take an entry that holds %s for a miss', async (_what, damage) => {
    const { id, score } = freshItem();
    const before = await redis.keys('*result:*');
    await scoreOn(pair[0], id);
    const key = await eventually(async () => {
      const added = (await redis.keys('*result:*')).filter((each) => !before.includes(each));
      expect(added).toHaveLength(1);
      return added[0];
    });

    const [name, ...args] = damage(key);
    await redis.command(name, ...args);
    expect([await scoreOn(pair[1], id), cluster.store.count()]).toEqual([score, 2]);
  });

  test('keep no password in Redis', async () => {
    await voteOn(pair[0], freshItem().id, 50);
    await pair[0].v1.as('ann', 'secret-but-wrong').get('content/data');
    await redis.command('CONFIG', 'SET', 'rdbcompression', 'no');

    const keys = await redis.keys();
    const dumps = await Promise.all(keys.map((key) => redis.command('DUMP', key)));
    expect(keys).toContainEqual(expect.stringContaining('known:'));
    expect([...keys, ...dumps].join()).not.toContain('secret-');
  });
});
