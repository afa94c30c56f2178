import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import { bulkhead, isBulkheadRejectedError } from 'cockatiel';
import { OcsError } from '../../../core/errors';

export interface ScryptCost {
  N: number;
  r: number;
  p: number;
}

/** 32 MiB a hash. It is stored with each hash, so it can be raised without a migration. */
const COST: ScryptCost = { N: 2 ** 15, r: 8, p: 3 };
const SALT_BYTES = 16;
const HASH_BYTES = 32;

// Node.js has four worker threads, and a rush of logins must leave some for reading files.
const MAX_RUNNING = 2;
const MAX_WAITING = 100;
const hashing = bulkhead(MAX_RUNNING, MAX_WAITING);

/** Matches no password, and takes as long to check as a real hash. */
const DECOY = format(COST, randomBytes(SALT_BYTES), randomBytes(HASH_BYTES));

export async function hashPassword(password: string, cost: ScryptCost = COST): Promise<string> {
  const salt = randomBytes(SALT_BYTES);
  return format(cost, salt, await derive(password, salt, cost));
}

/** Without a stored hash it does the same work, so that timing does not tell who has an account. */
export async function verifyPassword(password: string, stored = DECOY): Promise<boolean> {
  const [, N, r, p, salt = '', hash = ''] = stored.split('$');
  const cost = { N: Number(N), r: Number(r), p: Number(p) };
  const derived = await derive(password, Buffer.from(salt, 'base64url'), cost);
  return timingSafeEqual(derived, Buffer.from(hash, 'base64url'));
}

function format({ N, r, p }: ScryptCost, salt: Buffer, hash: Buffer): string {
  return ['scrypt', N, r, p, salt.toString('base64url'), hash.toString('base64url')].join('$');
}

async function derive(password: string, salt: Buffer, cost: ScryptCost): Promise<Buffer> {
  const options = { ...cost, maxmem: 256 * cost.N * cost.r };
  const run = (): Promise<Buffer> =>
    new Promise((resolve, reject) => {
      // Keyboards differ in whether "é" is one character or two.
      scrypt(password.normalize('NFC'), salt, HASH_BYTES, options, (error, hash) => {
        if (error) reject(error);
        else resolve(hash);
      });
    });

  try {
    return await hashing.execute(run);
  } catch (error) {
    if (!isBulkheadRejectedError(error)) throw error;
    throw new OcsError('throttled', 'Too many passwords are being checked. Try again shortly.', {
      retryAfterMs: 5000,
    });
  }
}
