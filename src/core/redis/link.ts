import { Redis, ReplyError } from 'ioredis';
import { createHash } from 'node:crypto';
import { EventEmitter, once } from 'node:events';
import type { Logger } from 'pino';
import { messageOf } from '../errors';
import { RECONNECT_MS, redisOptions } from './options';

const CONNECT_WAIT_MS = 3000;

export interface RedisSettings {
  url: string;
  prefix: string;
  timeoutMs: number;
}

/** A Lua script. Each can read Redis's own clock, in milliseconds, as `now`. */
export class Script {
  readonly source: string;
  readonly digest: string;

  constructor(body: string) {
    this.source = `
      local time = redis.call('TIME')
      local now = time[1] * 1000 + math.floor(time[2] / 1000)
      ${body}`;
    this.digest = createHash('sha1').update(this.source).digest('hex');
  }
}

export type Argument = string | number | Buffer;

/** Every script answers with a flat list. */
export type ScriptReply = (Buffer | number | null)[];

/**
 * The connection to Redis. No call fails or takes longer than the timeout: it gives `undefined`,
 * and the link counts as down, so that no later call waits, until `markUp` is called.
 */
export class RedisLink extends EventEmitter<{ down: [] }> {
  isUp = false;
  /** Why the link is down. */
  trouble = 'it has not answered yet';
  /** Changes when Redis restarts or fails over, after which it may hold older data. */
  serverId = '';

  private readonly client: Redis;
  private readonly subscribers: Redis[] = [];
  private isConnected = false;
  private isClosed = false;

  constructor(
    private readonly settings: RedisSettings,
    private readonly log: Logger,
  ) {
    super();
    this.client = this.connect();
    this.client.on('ready', () => void this.identifyServer());
    this.client.on('error', (error) => this.markDown(messageOf(error)));
    this.client.on('close', () => {
      this.isConnected = false;
      if (this.isUp) this.markDown('the connection was closed');
    });
  }

  /** Waits a little for the first connection, and returns whether or not it came. */
  async connected(): Promise<void> {
    const signal = AbortSignal.timeout(CONNECT_WAIT_MS);
    await once(this.client, 'identified', { signal }).catch(() => undefined);
  }

  /** For what can be done without. A refusal, as from a full Redis, leaves the link up. */
  async run(script: Script, keys: string[], args: Argument[]): Promise<ScriptReply | undefined> {
    if (!this.isUp) return undefined;
    try {
      return await this.evaluate(script, keys, args);
    } catch (error) {
      if (error instanceof ReplyError) this.log.debug({ err: error }, 'Redis refused a command');
      else this.markDown(messageOf(error));
      return undefined;
    }
  }

  /** For what keeps replicas in step: tried even while the link is down, and any failure counts. */
  async insist(script: Script, keys: string[], args: Argument[]): Promise<ScriptReply | undefined> {
    if (!this.isConnected) return undefined;
    try {
      return await this.evaluate(script, keys, args);
    } catch (error) {
      this.markDown(messageOf(error));
      return undefined;
    }
  }

  markUp(): void {
    this.isUp = true;
  }

  nameOf(key: string): string {
    return this.settings.prefix + key;
  }

  /** Messages can be lost, so they may only hasten what would happen anyway. */
  subscribe(channel: string, listener: () => void): void {
    const subscriber = this.connect();
    subscriber.on('error', () => undefined);
    subscriber.on('message', listener);
    subscriber.on('ready', () => void subscriber.subscribe(this.nameOf(channel)).catch(() => 0));
    this.subscribers.push(subscriber);
  }

  close(): void {
    this.isClosed = true;
    this.isUp = false;
    this.isConnected = false;
    for (const connection of [this.client, ...this.subscribers]) connection.disconnect();
  }

  private connect(): Redis {
    const connection = new Redis(redisOptions(this.settings));
    const reconnect = (): void => {
      if (!this.isClosed) connection.connect().catch(() => undefined);
    };
    // ioredis gives up for good when Sentinel announces a new master while it is connecting.
    return connection.on('end', () => setTimeout(reconnect, RECONNECT_MS).unref());
  }

  private markDown(trouble: string): void {
    this.trouble = trouble;
    if (!this.isUp) return;
    this.isUp = false;
    this.emit('down');
  }

  private async identifyServer(): Promise<void> {
    // Some hosted Redis services forbid INFO.
    const info = await this.client.info('server').catch(() => '');
    this.serverId = /^run_id:(\w+)/m.exec(info)?.[1] ?? '';
    this.isConnected = this.client.status === 'ready';
    this.client.emit('identified');
  }

  private async evaluate(script: Script, keys: string[], args: Argument[]): Promise<ScriptReply> {
    const rest = [keys.length, ...keys.map((key) => this.nameOf(key)), ...args];
    const reply = this.client
      .callBuffer('EVALSHA', [script.digest, ...rest])
      .catch((error: unknown) => {
        if (!messageOf(error).startsWith('NOSCRIPT')) throw error;
        return this.client.callBuffer('EVAL', [script.source, ...rest]);
      });
    return (await within(this.settings.timeoutMs, reply)) as ScriptReply;
  }
}

function within<T>(timeoutMs: number, work: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const giveUp = (): void => reject(new Error(`it did not answer within ${timeoutMs} ms`));
    // If this process was the slow one, the answer is waiting, and is read before immediates run.
    const timer = setTimeout(() => setImmediate(giveUp), timeoutMs);
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
