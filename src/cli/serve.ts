import type { Command } from 'commander';
import { setFlagsFromString } from 'node:v8';
import type { Logger } from 'pino';
import { type ConfigFlags, loadConfig } from '../config/load';
import { flag } from '../config/values';
import { EMBEDDED_SCOPE } from '../runtime/adapter-context';
import type { Foundation } from '../runtime/foundation';
import { createLog, standardOutput } from '../runtime/log';
import { serve } from '../runtime/serve';
import { command } from './common';

export function serveCommand(): Command {
  return command('serve')
    .description('run the gateway')
    .option('--host <address>', 'the address to listen on (default: 127.0.0.1)')
    .option('--port <number>', 'the port to listen on (default: 8080)')
    .option('--redis <url>', 'share the cache with other replicas through this Redis')
    .option('--upstream <url>', 'serve one provider in front of this OCS base address')
    .option('--demo', 'load sample content into an empty store')
    .action(run);
}

async function run({ demo, ...flags }: ConfigFlags & { demo?: boolean }): Promise<void> {
  keepHeapTight();
  const config = await loadConfig(flags);
  const log = createLog(config.log.level, standardOutput());
  const wantsDemo = demo ?? flag.safeParse(process.env.OCS_GATEWAY_DEMO).data;
  const server = await serve(config, log, wantsDemo ? fillWithDemo : undefined);

  const signalled = nextSignal();
  greet(server.url, config.server.publicUrl ?? `${server.url}/`, log);
  const signal = await signalled;
  log.info(`Stopping on ${signal}.`);
  // A load balancer needs time to see /readyz turn false. Someone at a terminal needs none.
  await server.stop(signal === 'SIGTERM' ? config.server.drain : 0);
}

/**
 * V8 would let the heap grow to four times what is in use, which dwarfs `cache.memory`. A much
 * lower figure would make misses pay for frequent collections.
 */
function keepHeapTight(): void {
  setFlagsFromString('--heap-growing-percent=40');
}

async function fillWithDemo({ storage, cache }: Foundation): Promise<void> {
  const { loadDemo } = await import('../adapters/local/import/demo.ts');
  await loadDemo(await storage());
  await cache.coherence.invalidate([EMBEDDED_SCOPE]);
}

/** Later signals are ignored: npm passes on the one that the terminal has sent already. */
function nextSignal(): Promise<NodeJS.Signals> {
  return new Promise((resolve) => process.on('SIGTERM', resolve).on('SIGINT', resolve));
}

function greet(url: string, publicUrl: string, log: Logger): void {
  const providers = `${publicUrl}providers.xml`;
  if (process.stdout.isTTY) console.log(`Listening on ${url}\nProvider file: ${providers}`);
  else log.child({}, { level: 'info' }).info({ providers }, `Listening on ${url}`);
}
