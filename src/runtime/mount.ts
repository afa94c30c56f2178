import type { BackendConfig } from '../config/backends';
import type { ProviderSettings } from '../config/schema';
import { Mistakes, nameOf } from '../config/source';
import { OperatorError } from '../core/errors';
import type { MountedBackend, Provider } from '../core/provider';
import { DEFAULT_CLOUD } from '../core/services/cloud/defaults';
import { ASSIGNABLE_SERVICES } from '../core/services/ports';
import { contextFor, fingerprintOf, scopeOf } from './adapter-context';
import type { Foundation } from './foundation';

/** The configuration's backends and providers, made real. */
export interface Mounted {
  backends: readonly MountedBackend[];
  providers: readonly Provider[];
  close: () => Promise<void>;
}

export async function mount(base: Foundation): Promise<Mounted> {
  const { config } = base;
  const backends: MountedBackend[] = [];
  const providers: Provider[] = [];
  const close = async (): Promise<void> => {
    await Promise.allSettled(backends.map(async (backend) => backend.close?.()));
  };

  try {
    for (const backend of config.backends) {
      backends.push(await mountBackend(backend, base, providers));
    }
    const mistakes = new Mistakes({ data: config, locate: config.locate });
    for (const [index, settings] of config.providers.entries()) {
      const provider = providerFrom(settings, backends);
      checkAbilities(provider, index, mistakes);
      providers.push(provider);
    }
    if (!mistakes.isEmpty) throw mistakes.toError();
  } catch (error) {
    await close();
    throw error;
  }
  return { backends, providers, close };
}

async function mountBackend(
  settings: BackendConfig,
  base: Foundation,
  providers: readonly Provider[],
): Promise<MountedBackend> {
  const { adapter, options, ca, ...common } = settings;
  const context = await contextFor(settings, base, providers);
  const backend = await (async () => adapter.create(options, context))().catch((error: unknown) => {
    if (!(error instanceof OperatorError)) throw error;
    throw new OperatorError(`The backend ${settings.name}: ${error.message}`);
  });
  const cloud = backend.auth && { ...DEFAULT_CLOUD, ...backend.services.cloud };
  return {
    ...backend,
    ...common,
    services: { ...backend.services, ...(cloud && { cloud }) },
    embedded: adapter.embedded === true,
    scope: scopeOf(settings),
    fingerprint: await fingerprintOf(settings, base),
    async close() {
      await backend.close?.();
      await context.http.close();
    },
  };
}

function providerFrom(settings: ProviderSettings, backends: readonly MountedBackend[]): Provider {
  const named = (name: string | undefined): MountedBackend | undefined =>
    backends.find((backend) => backend.name === name);
  const auth = named(settings.auth);
  const services: Provider['services'] = auth ? { cloud: auth } : {};
  for (const service of ASSIGNABLE_SERVICES) {
    const backend = named(settings.services[service]);
    if (backend) services[service] = backend;
  }
  return { ...settings, name: settings.name ?? settings.id, auth, services };
}

function checkAbilities({ auth, services }: Provider, index: number, mistakes: Mistakes): void {
  const note = (keys: string[], { name, type }: MountedBackend, complaint: string): void => {
    const path = ['providers', index, ...keys];
    mistakes.add(path, `${nameOf(path)}: The backend ${name} (${type}) ${complaint}`);
  };
  if (auth && !auth.auth) note(['auth'], auth, 'cannot check logins. Name another, or none.');

  for (const service of ASSIGNABLE_SERVICES) {
    const backend = services[service];
    if (!backend || backend.services[service]) continue;
    const offered = ASSIGNABLE_SERVICES.filter((other) => backend.services[other]).join(', ');
    note(['services', service], backend, `cannot serve ${service}. It serves ${offered}.`);
  }
}
