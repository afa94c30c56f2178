import { setTimeout as sleep } from 'node:timers/promises';
import { send } from '../support/raw-http';
import { startRedis } from '../support/redis';
import { describeWith, program } from '../support/requirements';
import { eventually } from '../support/servers';
import { atOnce, gate } from '../support/timing';
import { type Replica, scoreOn, startCluster, voteOn } from './cluster';

test('SIGTERM turns /readyz false, finishes what is in flight, and exits with 0', async () => {
  const cluster = await startCluster({ server: { drain: '2s' } });
  const { store } = cluster;
  const replica = await cluster.addReplica();
  const { open, opened } = gate();
  store.hold = () => opened;
  const inFlight = scoreOn(replica, store.items[0].id);
  await eventually(() => expect(store.count()).toBe(1));

  const ended = replica.stop('SIGTERM');
  await eventually(async () => expect((await send(replica.url, '/readyz')).http).toBe(503));
  await eventually(() => expect(send(replica.url, '/healthz')).rejects.toThrow('ECONNREFUSED'));
  open();

  expect(await inFlight).toBe(store.items[0].score);
  expect(await ended).toMatchObject({ status: 0, stderr: '' });
  await cluster.close();
});

describeWith(program('redis-server'), 'restarting the replicas in turn under load', () => {
  test('fails no request', async () => {
    const redis = await startRedis();
    const cluster = await startCluster({ server: { drain: '2s' }, cache: { redis: redis.url } });
    const replicas: Replica[] = await cluster.addPair();
    let ready = [...replicas];
    let isDone = false;
    const outcomes = new Set<unknown>();

    // A load balancer that goes by /readyz alone, and never sends a request twice.
    async function balance() {
      while (!isDone) {
        const asked = [...replicas];
        const probes = asked.map(({ url }) => send(url, '/readyz').catch(() => undefined));
        const replies = await Promise.all(probes);
        ready = asked.filter((_replica, index) => replies[index]?.http === 200);
        await sleep(50);
      }
    }
    async function load(client: number) {
      for (let count = 0; !isDone; count++) {
        const replica = ready[count % ready.length];
        const { id } = cluster.store.items[count % 5];
        const reply = client === 0 ? voteOn(replica, id, 50) : replica.v1.get(`content/data/${id}`);
        outcomes.add(await reply.then(({ code }) => code, String));
        await sleep(5);
      }
    }

    const traffic = Promise.all([balance(), atOnce(4, load)]);
    const statuses = [];
    for (const index of [0, 1]) {
      statuses.push((await replicas[index].stop('SIGTERM')).status);
      replicas[index] = await cluster.addReplica();
      await eventually(() => expect(ready).toContain(replicas[index]));
    }
    isDone = true;
    await traffic;
    await Promise.all([cluster.close(), redis.close()]);

    expect([...outcomes]).toEqual([100]);
    expect(statuses).toEqual([0, 0]);
  }, 120_000);
});
