import { type GatewayOptions, startGateway as start } from '../../src/gateway';
import { surfacesAt } from './client';
import { scratchDir } from './scratch';

/**
 * Runs a gateway in this process. `config` has the shape of the YAML file; `options.adapters` adds
 * types of backend. `url` has no final slash, and `logs` gathers the log's lines.
 */
export async function startGateway(config: Record<string, unknown>, options: GatewayOptions = {}) {
  const logs: string[] = [];
  const dataDir = String(config.dataDir ?? scratchDir());
  const gateway = await start(
    { ...config, dataDir, server: { port: 0, ...(config.server as object) } },
    { logTo: { write: (line) => void logs.push(line) }, ...options },
  );
  return { ...gateway, ...surfacesAt(gateway.url), dataDir, config, logs };
}

export type TestGateway = Awaited<ReturnType<typeof startGateway>>;
