import { Redis } from 'ioredis';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { start } from './processes';
import { eventually, freePort } from './servers';

/** A Redis of one's own, which can be frozen, killed and started again. */
export class OwnRedis {
  readonly url: string;
  private readonly folder = mkdtempSync(join(tmpdir(), 'ocs-redis-'));
  private process?: ReturnType<typeof start>;

  constructor(
    readonly port: number,
    private readonly settings: string[],
    private readonly args: string[],
  ) {
    this.url = `redis://127.0.0.1:${port}`;
  }

  get pid() {
    return Number(this.process?.child.pid);
  }

  async start() {
    const file = join(this.folder, 'redis.conf');
    const common = [`port ${this.port}`, 'bind 127.0.0.1', `dir ${this.folder}`];
    writeFileSync(file, [...common, ...this.settings, ''].join('\n'));
    this.process = start('redis-server', [file, ...this.args]);
    await eventually(() => this.command('PING'));
  }

  async command(name: string, ...args: (string | number)[]) {
    const client = new Redis(this.url, { lazyConnect: true, retryStrategy: () => null });
    client.on('error', () => undefined);
    try {
      await client.connect();
      return await client.call(name, ...args);
    } finally {
      client.disconnect();
    }
  }

  async keys(pattern = '*') {
    return (await this.command('KEYS', pattern)) as string[];
  }

  signal(name: NodeJS.Signals) {
    this.process?.child.kill(name);
  }

  async kill() {
    await this.process?.stop('SIGKILL');
  }

  async close() {
    await this.kill();
    rmSync(this.folder, { recursive: true, force: true });
  }
}

export async function startRedis(settings = ['save ""'], args: string[] = []) {
  const redis = new OwnRedis(await freePort(), settings, args);
  await redis.start();
  return redis;
}
