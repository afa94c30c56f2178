import { createHash, randomBytes } from 'node:crypto';

/** Letters and digits alone, so that it can stand in a link and as the user name of an address. */
export function newToken(): string {
  return randomBytes(24).toString('hex');
}

/** A token cannot be guessed, so a quick hash is enough, and one that outlives a new `secret`. */
export function hashToken(token: string): string {
  return createHash('sha256').update(token).digest('hex');
}
