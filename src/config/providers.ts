import { ASSIGNABLE_SERVICES } from '../core/services/ports';
import type { ProviderSettings, Settings } from './schema';
import { hintFor, type Mistakes, nameOf } from './source';

/** First segments of the gateway's own paths, and of those that it relays. */
const OWN_PATHS = new Set([
  ...['v1', 'ocs', 'ocs-provider', 'providers.xml', 'files'],
  ...['healthz', 'readyz', 'metrics', 'openapi.json'],
  ...['status', 'assets', 'browse', 'favicon.ico', 'robots.txt'],
  ...['ocm', 'ocm-provider'],
]);

const CLOUD_SERVICES = ['buildservice', 'sharing', 'federation'];
const STORE_SERVICES = ['content', 'comments', 'fan', 'person'];

type Layout = Required<Pick<Settings, 'backends' | 'providers'>>;

export function isOwnPath(segment: string): boolean {
  return OWN_PATHS.has(segment.toLowerCase()) || /\.php$/i.test(segment);
}

/** With no configuration: one provider, all on the embedded backend. */
export function embeddedLayout(): Layout {
  const services = ASSIGNABLE_SERVICES.filter((service) => !CLOUD_SERVICES.includes(service));
  return {
    backends: { local: { type: 'local' } },
    providers: [providerOn('local', services, { id: 'local', name: 'Local store' })],
  };
}

/** The id is the server's host, which is what KNewStuff 6 knows a provider by. */
export function upstreamLayout(url: string): Layout {
  const host = new URL(url).hostname.replace(/[^\w.-]/g, '');
  const id = isOwnPath(host) || !/^[a-z\d]/.test(host) ? 'upstream' : host;
  return {
    backends: { upstream: { type: 'ocs', url } },
    providers: [providerOn('upstream', STORE_SERVICES, { id, name: host })],
  };
}

function providerOn(
  backend: string,
  services: readonly string[],
  names: { id: string; name: string },
): ProviderSettings {
  return {
    ...names,
    listed: true,
    closed: false,
    auth: backend,
    services: Object.fromEntries(services.map((service) => [service, backend])),
  };
}

export function checkProviders({ backends, providers }: Layout, mistakes: Mistakes): void {
  const names = Object.keys(backends);
  for (const [index, { id, auth, closed, services }] of providers.entries()) {
    const note = (keys: string[], complaint: string): void => {
      const path = ['providers', index, ...keys];
      mistakes.add(path, `${nameOf(path)} ${complaint}`);
    };
    const checkBackend = (keys: string[], name: string | undefined): void => {
      if (name === undefined || names.includes(name)) return;
      note(keys, `names ${name}, which is not under backends. ${hintFor(name, names)}`);
    };

    if (isOwnPath(id)) note(['id'], `cannot be ${id}, which is one of the gateway's own paths.`);
    if (providers.findIndex((other) => other.id.toLowerCase() === id.toLowerCase()) < index) {
      note(['id'], `is ${id}, as an earlier provider's is.`);
    }
    if (closed && !auth) note(['closed'], 'needs auth, or nobody could read anything.');
    checkBackend(['auth'], auth);
    for (const [service, name] of Object.entries(services)) {
      checkBackend(['services', service], name);
    }
  }
}
