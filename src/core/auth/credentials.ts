import { isUtf8 } from 'node:buffer';
import type { Authenticator } from '../backend';
import type { Credentials } from '../caller';
import type { Surface } from '../envelope/surface';
import { OcsError } from '../errors';

type Acceptor = Pick<Authenticator, 'accepts'>;

export function wrongLogin(): OcsError {
  return new OcsError('unauthenticated', 'The login is not valid.');
}

export function loginNeeded(): OcsError {
  return new OcsError('unauthenticated', 'This needs a login.');
}

/** Without a password, the login is an API key. */
export function credentialsFrom(login: string, password: string): Credentials {
  return password === ''
    ? { kind: 'key', secret: login }
    : { kind: 'password', login, secret: password };
}

/** Plasma sends its KDE Store token as a Bearer header to every provider, unasked. */
export function ignoresBearer(surface: Surface, auth: Acceptor | undefined): boolean {
  return auth === undefined || (surface === 'v1' && !auth.accepts.includes('storeToken'));
}

/** Reads an `Authorization` header. Gives `undefined` where the caller counts as anonymous. */
export function readCredentials(
  header: string | undefined,
  surface: Surface,
  auth: Acceptor | undefined,
): Credentials | undefined {
  if (!header || !auth) return undefined;

  const [scheme = '', value = ''] = header.split(/ +/);
  switch (scheme.toLowerCase()) {
    case 'basic':
      return readBasic(Buffer.from(value, 'base64'), surface);
    case 'bearer':
      if (ignoresBearer(surface, auth)) return undefined;
      return { kind: surface === 'v1' ? 'storeToken' : 'bearer', secret: value };
    default:
      throw new OcsError('unauthenticated', 'The Authorization header must be Basic or Bearer.');
  }
}

function readBasic(bytes: Buffer, surface: Surface): Credentials {
  // Attica sends Latin-1, which OCS 2.0 forbids.
  const isLatin1 = !isUtf8(bytes);
  if (isLatin1 && surface !== 'v1') {
    throw new OcsError('unauthenticated', 'The login must be encoded in UTF-8.');
  }
  const [login = '', ...password] = bytes.toString(isLatin1 ? 'latin1' : 'utf8').split(':');
  return credentialsFrom(login, password.join(':'));
}
