import { hash } from 'node:crypto';
import type { AdapterContext, Memo } from '../adapters/adapter';
import { BackendHttp } from '../adapters/shared/http';
import type { BackendConfig } from '../config/backends';
import { cacheKey } from '../core/cache/key';
import { personalTagOf, tagsToCarry, tagsToInvalidate } from '../core/cache/tags';
import type { Provider } from '../core/provider';
import type { Foundation } from './foundation';

export const EMBEDDED_SCOPE = 'embedded';

/** Entries that name one server share a scope, and with it invalidations and a login budget. */
export function scopeOf({ adapter, name, type, options }: BackendConfig): string {
  if (adapter.embedded) return EMBEDDED_SCOPE;
  return hash('sha256', JSON.stringify([type, options.url ?? name]), 'hex').slice(0, 16);
}

export async function fingerprintOf(backend: BackendConfig, base: Foundation): Promise<string> {
  const { adapter, name, type, realm, options } = backend;
  const store = adapter.embedded ? (await base.storage()).id : undefined;
  return cacheKey(name, type, realm, options, store);
}

/** `providers` may be filled later: it is read only while requests are served. */
export async function contextFor(
  backend: BackendConfig,
  base: Foundation,
  providers: readonly Provider[],
): Promise<AdapterContext> {
  const { config, cache } = base;
  const { name, realm, trustsProxy, timeoutMs, ca } = backend;
  const scope = scopeOf(backend);
  const fingerprint = await fingerprintOf(backend, base);
  const providerOf = (id: string): Provider | undefined =>
    providers.find((provider) => provider.id === id);

  async function remember<T>(memo: Memo, load: () => Promise<T>): Promise<T> {
    const { personal = false, ttlMs } = memo;
    const tags = tagsToCarry(memo.dependsOn, { scope });
    const wanted = {
      key: cacheKey(fingerprint, 'memo', memo.key, personal, tags),
      tags: personal ? [...tags, personalTagOf(scope)] : tags,
      policy: cache.policyFor({ personal, mayBeStale: false, ttlMs }),
    };
    return (await cache.read(wanted, load)).value() as T;
  }

  return {
    name,
    realm,
    trustsProxy,
    configuredRealms: config.backends.map((other) => other.realm),
    publicUrl: config.server.publicUrl,
    dataDir: config.dataDir,
    log: base.log.child({ backend: name }),
    http: new BackendHttp({ timeoutMs, ca }),
    secrets: base.secrets,
    storage: base.storage,
    remember,
    changed: (topics) => cache.coherence.invalidate(tagsToInvalidate(topics, { scope })),
    embeddedContent(providerId) {
      const content = providerOf(providerId)?.services.content;
      return content?.embedded ? content.services.content : undefined;
    },
    backendOf(providerId, role) {
      const provider = providerOf(providerId);
      const found = role === 'auth' ? provider?.auth : provider?.services[role];
      return found && { realm: found.realm, embedded: found.embedded };
    },
  };
}
