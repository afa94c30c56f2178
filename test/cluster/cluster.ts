import { type KdeStore, startKdeStore } from '../backends/kde-store';
import { configFile } from '../support/config-file';
import { runCli, spawnGateway } from '../support/processes';
import { send } from '../support/raw-http';
import { eventually } from '../support/servers';

export type Replica = Awaited<ReturnType<typeof spawnGateway>>;

/** Gateways in processes of their own, with one configuration, in front of the KDE Store. */
export class Cluster {
  private readonly replicas: Replica[] = [];

  constructor(
    readonly store: KdeStore,
    readonly configPath: string,
  ) {}

  async addReplica(...args: string[]) {
    const replica = await spawnGateway(['--config', this.configPath, ...args]);
    this.replicas.push(replica);
    return replica;
  }

  addPair() {
    return Promise.all([this.addReplica(), this.addReplica()]);
  }

  command(args: string[], stdin?: string) {
    return runCli([...args, '--config', this.configPath], { stdin });
  }

  async close() {
    await Promise.all(this.replicas.map((replica) => replica.stop('SIGKILL')));
    await this.store.close();
  }
}

export async function startCluster(config: object, moreServices = {}, moreBackends = {}) {
  const store = await startKdeStore();
  const path = configFile({
    rateLimit: false,
    log: { requests: false },
    backends: { store: { type: 'ocs', url: store.url, timeout: '30s' }, ...moreBackends },
    providers: [{ id: 'main', auth: 'store', services: { content: 'store', ...moreServices } }],
    ...config,
  });
  return new Cluster(store, path);
}

export async function scoreOn(replica: Replica, id: number) {
  return (await replica.v1.get(`content/data/${id}`)).data[0].score;
}

export function voteOn(replica: Replica, id: number, vote: number) {
  return replica.v1.as('ann', 'secret-of-ann').post(`content/vote/${id}`, { vote });
}

export function untilRedisIs(state: 'up' | 'down', replicas: Replica[]) {
  return eventually(async () => {
    for (const { url } of replicas) {
      const { text } = await send(url, '/metrics');
      const isUp = text.includes('ocs_gateway_redis_up 1');
      if (isUp !== (state === 'up')) throw new Error(`Redis is not ${state} for ${url}.`);
    }
  }, 40_000);
}
