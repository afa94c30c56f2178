import type { Authenticator } from './backend';
import { tagOf } from './cache/tags';
import type { MountedBackend, Provider } from './provider';
import { topic } from './topics';

/** WebDAV for public links and federated shares. The login is the share's token. */
export const PUBLIC_WEBDAV_PATH = '/public.php/webdav';

/** WebDAV for a user's own files. */
export const USER_WEBDAV_PATHS = ['/remote.php/dav', '/remote.php/webdav'];

/** The parts of a backend that are no OCS, and that requests are passed on to as they are. */
export interface Relay {
  /** The backend's address, ending in a slash. */
  target: string;
  /**
   * Paths without a final slash that take a user's login. Each includes all below it. They are
   * relayed for the providers whose logins this backend checks.
   */
  paths: readonly string[];
  /** Checks the logins of the public WebDAV. A token without a password comes as a `key`. */
  links: Authenticator;
  network: { timeoutMs: number; ca?: string };
}

/** Where a provider passes a path on to. */
export interface RelayRoute {
  backend: MountedBackend;
  relay: Relay;
  /** The relayed path that holds the one asked for. */
  folder: string;
  /** What checks the request's login. */
  doorkeeper: MountedBackend;
}

export function isWithin(path: string, folder: string): boolean {
  return path === folder || path.startsWith(`${folder}/`);
}

export function isWebDav(folder: string): boolean {
  return folder === PUBLIC_WEBDAV_PATH || USER_WEBDAV_PATHS.includes(folder);
}

/** `path` lies below the provider's address, and is as the client wrote it. */
export function relayRouteOf(provider: Provider, path: string): RelayRoute | undefined {
  if (isWithin(path, PUBLIC_WEBDAV_PATH)) return publicRouteOf(provider);

  const { auth: backend } = provider;
  const folder = backend?.relay?.paths.find((relayed) => isWithin(path, relayed));
  if (!backend?.relay || !folder) return undefined;
  return { backend, relay: backend.relay, folder, doorkeeper: backend };
}

function publicRouteOf({ services }: Provider): RelayRoute | undefined {
  const backend = [services.federation, services.sharing].find((each) => each?.relay);
  if (!backend?.relay) return undefined;

  const { relay, scope, fingerprint } = backend;
  const doorkeeper = {
    ...backend,
    auth: relay.links,
    fingerprint: `${fingerprint}/links`,
    // Gives links a budget of their own, and ends verdicts on them whenever a share changes.
    scope: tagOf(scope, topic('sharing')),
  };
  return { backend, relay, folder: PUBLIC_WEBDAV_PATH, doorkeeper };
}

/**
 * Whether every server takes `path` to lie where it seems to. They differ in how often they
 * decode it, and in whether a backslash or a semicolon ends a name.
 */
export function staysInPlace(path: string): boolean {
  const decoded = decodeBytes(decodeBytes(decodeBytes(path)));
  const hasDotName = /(?:^|[/\\])\.\.?(?:$|[/\\;])/.test(decoded);
  return !hasDotName && !/[\\#]|%00/.test(path);
}

function decodeBytes(path: string): string {
  return path.replace(/%([0-9a-f]{2})/gi, (_escape, hex: string) =>
    String.fromCharCode(parseInt(hex, 16)),
  );
}
