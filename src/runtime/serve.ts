import type { Logger } from 'pino';
import type { Config } from '../config/config';
import { readTextFile } from '../config/text-file';
import { listen } from '../server/listener';
import type { ServerSettings } from '../server/settings';
import { startEngine } from './engine';
import { type Foundation, openFoundation } from './foundation';

export interface RunningServer {
  url: string;
  /** Turns `/readyz` false, serves on for `drainMs`, and then finishes the requests in flight. */
  stop: (drainMs: number) => Promise<void>;
}

/** `prepare` runs before the first request can come. */
export async function serve(
  config: Config,
  log: Logger,
  prepare?: (base: Foundation) => Promise<void>,
): Promise<RunningServer> {
  const settings = await serverSettingsOf(config);
  const parts: { close: () => Promise<void> }[] = [];
  const closeParts = async (): Promise<void> => {
    for (const part of parts.splice(0).reverse()) await part.close();
  };

  try {
    const base = await openFoundation(config, log);
    parts.push(base);
    await prepare?.(base);
    const engine = await startEngine(base);
    parts.push(engine);
    const listener = await listen(engine, settings);

    let stopping: Promise<void> | undefined;
    return {
      url: listener.url,
      stop: (drainMs) => (stopping ??= listener.close(drainMs).then(closeParts)),
    };
  } catch (error) {
    await closeParts();
    throw error;
  }
}

export async function serverSettingsOf(config: Config): Promise<ServerSettings> {
  const { host, port, publicUrl, trustProxy, tls } = config.server;
  return {
    host,
    port,
    publicUrl: publicUrl?.slice(0, -1),
    trustProxy,
    tls: tls && { cert: await readTextFile(tls.cert), key: await readTextFile(tls.key) },
    dataDir: config.dataDir,
    maxUploadBytes: config.limits.upload,
    stallMs: config.limits.stall,
    maxConnections: config.limits.connections,
    logsRequests: config.log.requests,
    metrics: config.metrics,
    operatorPassword: config.operator.password,
  };
}
