import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { run } from '../support/processes';
import { type OwnRedis, startRedis } from '../support/redis';
import { describeWith, program } from '../support/requirements';
import { scratchDir } from '../support/scratch';
import { eventually, freePort } from '../support/servers';
import { type Cluster, type Replica, startCluster } from './cluster';

const VERSIONS_DIR = '/usr/lib/postgresql';
const version = existsSync(VERSIONS_DIR) ? readdirSync(VERSIONS_DIR).at(-1) : undefined;
const binDir = join(VERSIONS_DIR, version ?? '', 'bin');

/** A PostgreSQL of one's own, which refuses to run as root. */
async function ownPostgres() {
  const folder = scratchDir();
  chmodSync(folder, 0o777);
  const idOf = (flag: string) => Number(execFileSync('id', [flag, 'postgres']));
  const user = process.getuid?.() === 0 ? { uid: idOf('-u'), gid: idOf('-g') } : {};
  const call = async (name: string, ...args: string[]) => {
    const result = await run(join(binDir, name), ['-D', 'data', ...args], { cwd: folder, ...user });
    if (result.status !== 0) throw new Error(result.stderr);
  };
  const port = await freePort();
  const settings = `-p ${port} -h 127.0.0.1 -k ${folder} -F`;

  await call('initdb', '--no-sync', '--auth=trust', '--username=postgres', '--encoding=UTF8');
  return {
    url: `postgres://postgres@127.0.0.1:${port}/postgres`,
    start: () => call('pg_ctl', 'start', '--wait', '--log=log', '-o', settings),
    stop: () => call('pg_ctl', 'stop', '--mode=immediate'),
  };
}

const needs = [program('redis-server'), program(join(binDir, 'initdb'))];

describeWith(needs, 'two replicas on PostgreSQL', () => {
  const PATH = 'privatedata/getattribute/app';
  let postgres: Awaited<ReturnType<typeof ownPostgres>>;
  let redis: OwnRedis;
  let cluster: Cluster;
  let pair: Replica[];

  const annOn = (index: number) => pair[index].v1.as('ann', 'secret-of-ann');
  const write = (index: number, value: string) =>
    annOn(index).post('privatedata/setattribute/app/key', { value });
  const read = async (index: number) => (await annOn(index).get(PATH)).data?.[0]?.value;

  beforeAll(async () => {
    [postgres, redis] = await Promise.all([ownPostgres(), startRedis()]);
    await postgres.start();
    cluster = await startCluster(
      { database: postgres.url, cache: { redis: redis.url, redisTimeout: '10s' } },
      { privatedata: 'here' },
      { here: { type: 'local' } },
    );
    pair = await cluster.addPair();
  }, 120_000);
  afterAll(() => Promise.all([cluster.close(), redis.close(), postgres.stop()]));

  test("show a caller's write on one in the very next read on the other", async () => {
    for (let round = 0; round < 10; round++) {
      await read((round + 1) % 2);
      await write(round % 2, `value ${round}`);
      expect(await read((round + 1) % 2)).toBe(`value ${round}`);
    }
  });

  test('fail clearly while it is down, and recover by themselves', async () => {
    await write(0, 'before');
    await postgres.stop();

    const failure = { code: 503, http: 503, message: expect.stringContaining('database') };
    expect(await write(0, 'during')).toMatchObject(failure);
    expect(await annOn(1).get(PATH)).toMatchObject(failure);
    expect((await pair[1].v1.get('content/data')).code).toBe(100);

    await postgres.start();
    await eventually(async () => expect(await read(1)).toBe('before'));
    expect((await write(0, 'after')).code).toBe(100);
    expect(await read(1)).toBe('after');
  });
});
