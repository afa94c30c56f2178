import type { ServiceName } from './services/ports';

/**
 * Something that can change. A read names the topics that its result depends on, and a write the
 * ones that it changes. Keys ignore letter case, as user ids do.
 */
export interface Topic {
  service: ServiceName | 'logins';
  /** Without one, all of the service. */
  key?: string;
}

export function topic(service: Topic['service'], ...key: string[]): Topic {
  return key.length === 0 ? { service } : { service, key: key.join('/') };
}

/** Changed by a new password, a revoked key, and by disabling or deleting the user. */
export function loginsOf(userId: string): Topic {
  return topic('logins', 'user', userId);
}

/** Changed by whatever can make a refused secret good: a new user, a new password. */
export const refusedLogins: Topic = topic('logins', 'refused');
