import { Router } from 'express';
import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';
import type { Engine } from '../core/engine';
import { OcsError } from '../core/errors';
import { isBrowser, requireOperator } from './operator';
import { sendText } from './replies';
import type { ServerSettings } from './settings';
import { visitOf } from './visit';

const CALL_SECONDS = [0.005, 0.025, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30];

let processRegistry: Registry | undefined;

export function metricsRoutes(engine: Engine, settings: ServerSettings): Router {
  if (settings.metrics === 'closed') return Router();

  const registry = Registry.merge([registryOf(engine), processMetrics()]);
  // A proxy that blocks this one path must not be passed by another spelling of it.
  return Router({ caseSensitive: true, strict: true }).get(
    '/metrics',
    async (request, response, next) => {
      if (visitOf(request).namesProvider) {
        next();
        return;
      }
      if (settings.metrics === 'operator' && settings.operatorPassword !== undefined) {
        if (isBrowser(request)) throw new OcsError('forbidden', 'In a browser, see /status.');
        await requireOperator(request, engine, settings.operatorPassword);
      }
      await sendText(request, response, registry.contentType, await registry.metrics(), 'no-store');
    },
  );
}

/** These start monitors that cannot be stopped, so all gateways of a process share them. */
function processMetrics(): Registry {
  if (!processRegistry) {
    processRegistry = new Registry();
    collectDefaultMetrics({ register: processRegistry, eventLoopMonitoringPrecision: 100 });
  }
  return processRegistry;
}

/** Every label's values come from the configuration or the operation table, never a request. */
function registryOf({ statistics, backends, cache, redis }: Engine): Registry {
  const registry = new Registry();
  const registers = [registry];
  const gauge = (name: string, help: string, read: () => number): Gauge =>
    new Gauge({
      name,
      help,
      registers,
      collect() {
        this.set(read());
      },
    });

  new Counter({
    name: 'ocs_gateway_requests_total',
    help: 'OCS requests, by how they ended.',
    labelNames: ['provider', 'operation', 'outcome'],
    registers,
    collect() {
      this.reset();
      for (const { count, ...labels } of statistics.tallies) this.inc(labels, count);
    },
  });
  new Gauge({
    name: 'ocs_gateway_backend_calls_in_flight',
    help: 'Calls that a backend has not answered yet.',
    labelNames: ['backend'],
    registers,
    collect() {
      for (const { name } of backends) this.labels(name).set(statistics.healthOf(name).inFlight);
    },
  });
  const calls = new Histogram({
    name: 'ocs_gateway_backend_call_duration_seconds',
    help: 'Calls to backends. A refusal such as "not found" counts as answered.',
    labelNames: ['backend', 'outcome'],
    buckets: CALL_SECONDS,
    registers,
  });
  statistics.on('backendCall', ({ backend, durationMs, failure }) =>
    calls.labels(backend, failure === undefined ? 'answered' : 'failed').observe(durationMs / 1000),
  );

  gauge('ocs_gateway_cache_entries', "Results in this process's cache.", () => cache.usage.entries);
  gauge('ocs_gateway_cache_bytes', 'What they and their replies take.', () => cache.usage.bytes);
  if (redis) gauge('ocs_gateway_redis_up', 'Whether Redis is in reach.', () => Number(redis.isUp));
  return registry;
}
