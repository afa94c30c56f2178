import type { Request } from 'express';
import { readCredentials } from '../core/auth/credentials';
import type { Engine } from '../core/engine';
import { OcsError } from '../core/errors';
import { visitOf } from './visit';

const PURPOSE = 'operator';
const GUARDED = { scope: 'operator', trustsProxy: true, timeoutMs: 1000 };

/** A browser repeats a password for the whole folder that asked for it, OCS addresses included. */
export function isBrowser({ headers }: Request): boolean {
  return headers.accept?.startsWith('text/html,application/xhtml+xml') === true;
}

/** Takes `operator.password` as Basic, under any user name, or as Bearer. */
export async function requireOperator(
  request: Request,
  { logins, secrets }: Engine,
  password: string,
): Promise<void> {
  const given = readCredentials(request.headers.authorization, 'v2.php', { accepts: [] })?.secret;
  if (given !== undefined) {
    const fingerprint = secrets.sign(PURPOSE, given);
    const attempt = { backend: GUARDED, address: visitOf(request).address, fingerprint };
    const isRight = secrets.verify(PURPOSE, password, fingerprint);
    if (await logins.guard.attempt(attempt, () => Promise.resolve(isRight || undefined))) return;
  }
  throw new OcsError('unauthenticated', "This needs the operator's password.");
}
