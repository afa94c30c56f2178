import type { Finding } from '../core/backend';
import { messageOf } from '../core/errors';
import { backendsOf, type MountedBackend, type Provider } from '../core/provider';
import type { Foundation } from '../runtime/foundation';
import { mount } from '../runtime/mount';
import { checkProvider } from './provider';
import { checkServer } from './server';

export interface Section {
  title: string;
  findings: Finding[];
}

/** Tries everything that a gateway with this configuration would need. */
export async function checkGateway(base: Foundation): Promise<Section[]> {
  const { backends, providers, close } = await mount(base);
  try {
    const [server, ...ofBackends] = await Promise.all([
      orFailure(() => checkServer(base.config, providers[0] as Provider)),
      ...backends.map((backend) => checkBackend(backend, providers)),
    ]);
    const failed = new Set(backends.filter((_backend, index) => hasFailure(ofBackends[index])));
    return [
      { title: 'Server', findings: server },
      { title: 'Cache', findings: checkCache(base) },
      ...backends.map(({ name, type }, index) => ({
        title: `Backend ${name} (${type})`,
        findings: ofBackends[index] ?? [],
      })),
      ...providers.map((provider) => ({
        title: `Provider ${provider.id}`,
        findings: checkProvider(provider, failed),
      })),
    ];
  } finally {
    await close();
  }
}

export function hasFailure(findings: readonly Finding[] = []): boolean {
  return findings.some(({ level }) => level === 'failure');
}

function checkCache({ redis, config }: Foundation): Finding[] {
  if (!redis) {
    return [{ level: 'ok', message: 'It is kept in the process, which suits one replica.' }];
  }
  if (!redis.isUp) {
    const advice = 'Start Redis, or mend cache.redis. Until then each replica caches on its own.';
    return [{ level: 'failure', message: `Redis is unreachable: ${redis.trouble}.`, advice }];
  }
  const shared = config.secret === undefined ? ' Replicas must share dataDir, or set secret.' : '';
  return [{ level: 'ok', message: `Redis answers.${shared}` }];
}

async function checkBackend(
  backend: MountedBackend,
  providers: readonly Provider[],
): Promise<Finding[]> {
  const started: Finding = { level: 'ok', message: 'It has started.' };
  const found = await orFailure(async () => (await backend.diagnose?.()) ?? []);
  const findings = found.length > 0 ? found : [started];
  if (providers.some((provider) => backendsOf(provider).includes(backend))) return findings;
  const advice = "Name it in a provider's services, or remove it.";
  return [...findings, { level: 'warning', message: 'No provider uses it.', advice }];
}

async function orFailure(check: () => Promise<Finding[]>): Promise<Finding[]> {
  try {
    return await check();
  } catch (error) {
    const message = messageOf(error);
    return [{ level: 'failure', message, advice: adviceOn(message) }];
  }
}

function adviceOn(message: string): string | undefined {
  if (/CERT|SIGNATURE/.test(message)) return 'For a private authority, name its PEM file in ca.';
  if (/cannot be reached|in time/.test(message)) {
    return 'Check its url, that it is running, and HTTPS_PROXY if this network needs a proxy.';
  }
  return undefined;
}
