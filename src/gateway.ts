import type { Adapter as BuiltInAdapter } from './adapters/adapter';
import type { Adapter } from './adapters/external';
import { readConfig } from './config/config';
import { createLog, standardOutput } from './runtime/log';
import { serve } from './runtime/serve';

export interface GatewayOptions {
  /** Further types of backend, by the `type` that the configuration gives. */
  adapters?: Readonly<Record<string, Adapter>>;
  /** Takes the log, a line of JSON at a time. By default, standard output. */
  logTo?: { write: (line: string) => void };
}

export interface Gateway {
  /** Where it listens, without a final slash. */
  url: string;
  /** Finishes the requests in flight, and lets go of everything. */
  close: () => Promise<void>;
}

/** Runs a gateway in this process. `settings` has the shape of the configuration file. */
export async function startGateway(
  settings: Record<string, unknown> = {},
  { adapters, logTo }: GatewayOptions = {},
): Promise<Gateway> {
  const config = await readConfig(
    { data: settings, locate: () => undefined },
    // An `Option` is a schema whose type shows less.
    { adapters: adapters as Record<string, BuiltInAdapter> | undefined },
  );
  const server = await serve(config, createLog(config.log.level, logTo ?? standardOutput()));
  return { url: server.url, close: () => server.stop(0) };
}
