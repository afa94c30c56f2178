/** `storeToken` is the KDE Store token that Plasma sends to every provider as a Bearer header. */
export type Credentials =
  | { kind: 'password'; login: string; secret: string }
  | { kind: 'key' | 'bearer' | 'storeToken'; secret: string };

export interface User {
  /** As the backend that checked the login spells it. */
  id: string;
  /** Who vouches for `id`. Data is stored by both, so two backends' `anna` are two people. */
  realm: string;
  displayName?: string;
}

/** On whose behalf a backend is called. */
export interface Caller {
  providerId: string;
  /** The client's IP address, as far as trusted proxies tell it. */
  address: string;
  user?: User;
  /** Given only to the provider's `auth` backend, and to one with `forwardCredentials`. */
  credentials?: Credentials;
}

export interface UserCaller extends Caller {
  user: User;
}
