import type { Provider } from './provider';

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
  network: { timeoutMs: number; ca?: string };
}

export function isWithin(path: string, folder: string): boolean {
  return path === folder || path.startsWith(`${folder}/`);
}

/** Whether the provider passes `path` on to the backend that checks its logins. */
export function relaysForUsers(provider: Provider, path: string): boolean {
  return provider.auth?.relay?.paths.some((folder) => isWithin(path, folder)) ?? false;
}

/** The backend whose shares the provider's public WebDAV opens. */
export function publicWebDavOf({ services }: Provider): Provider['auth'] {
  return [services.federation, services.sharing].find((backend) => backend?.relay);
}
