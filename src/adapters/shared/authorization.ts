import type { Credentials } from '../../core/caller';

/** The `Authorization` header that passes a caller's login on. */
export function authorizationOf(credentials: Credentials): string {
  const { kind, secret } = credentials;
  if (kind === 'bearer' || kind === 'storeToken') return `Bearer ${secret}`;
  return credentials.kind === 'password'
    ? basicLogin(credentials.login, secret)
    : basicLogin(secret, '');
}

export function basicLogin(login: string, password: string): string {
  return `Basic ${Buffer.from(`${login}:${password}`).toString('base64')}`;
}
