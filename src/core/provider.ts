import type { Backend } from './backend';
import type { Operation, PortMethod } from './operations/operation';
import type { ServiceName } from './services/ports';

/** A backend with what the configuration says of it. */
export interface MountedBackend extends Backend {
  name: string;
  type: string;
  /** Its data is the gateway's own store. */
  embedded: boolean;
  /** Where its users' data is filed; see `User.realm`. */
  realm: string;
  /** Names its data in invalidations. Backends on the embedded store share one. */
  scope: string;
  /** Differs between backends that may answer differently, so that they never share a result. */
  fingerprint: string;
  timeoutMs: number;
  maxCalls: number;
  forwardCredentials: boolean;
  /** It counts failed logins by the address that the gateway passes on. */
  trustsProxy: boolean;
}

export interface Provider {
  id: string;
  name: string;
  listed: boolean;
  /** Every read needs a login. */
  closed: boolean;
  contact?: string;
  icon?: string;
  termsOfUse?: string;
  register?: string;
  auth?: MountedBackend;
  services: Partial<Record<ServiceName, MountedBackend>>;
}

export function offers(backend: Backend | undefined, { service, method }: PortMethod): boolean {
  const port: Partial<Record<string, unknown>> | undefined = backend?.services[service];
  return port?.[method] !== undefined;
}

/** Whether some request for the operation can succeed. Only such operations are advertised. */
export function serves(provider: Provider, operation: Operation): boolean {
  if (operation.access === 'user' && !provider.auth) return false;
  if ('answer' in operation) return operation.isServed?.(provider) ?? true;

  const candidates = operation.servedBy?.candidates ?? [operation.service];
  return candidates.some((service) => offers(provider.services[service], operation));
}

export function backendsOf(provider: Provider): MountedBackend[] {
  const backends = [provider.auth, ...Object.values(provider.services)];
  return [...new Set(backends)].filter((backend) => backend !== undefined);
}
