import { homedir } from 'node:os';
import { resolve } from 'node:path';
import { z } from 'zod';

// Files are read with every scalar as text, so that `1.10` and `${PORT}` arrive as written. These
// schemas take that text, and also the numbers and booleans of a configuration built in code.

const MILLISECONDS_IN: Readonly<Record<string, number>> = {
  ms: 1,
  s: 1000,
  m: 60_000,
  h: 3_600_000,
  d: 86_400_000,
};

const BYTES_IN: Readonly<Record<string, number>> = {
  b: 1,
  kb: 2 ** 10,
  kib: 2 ** 10,
  mb: 2 ** 20,
  mib: 2 ** 20,
  gb: 2 ** 30,
  gib: 2 ** 30,
  tb: 2 ** 40,
  tib: 2 ** 40,
};

function quantity(
  units: Readonly<Record<string, number>>,
  message: string,
): z.ZodType<number, string> {
  return z.string(message).transform((given, context) => {
    const [, amount, unit = ''] = /^(\d+(?:\.\d+)?) ?([a-z]+)$/i.exec(given.trim()) ?? [];
    const value = Math.round(Number(amount) * Number(units[unit.toLowerCase()]));
    if (Number.isSafeInteger(value)) return value;

    context.addIssue({ code: 'custom', message });
    return z.NEVER;
  });
}

/** In milliseconds. Give a default with `.prefault('10s')`. */
export const duration = quantity(MILLISECONDS_IN, 'must be a duration in ms, s, m, h or d, as 10s');

/** In bytes. Give a default with `.prefault('128MB')`. */
export const size = quantity(BYTES_IN, 'must be a size in B, kB, MB, GB or TB, as 128MB');

export const text = z.string().min(1, 'must not be empty');

const FLAG_MESSAGE = 'must be true or false';
export const flag = z.union([z.boolean(), z.stringbool()], FLAG_MESSAGE);

export function count(min: number, max = 1e9): z.ZodType<number, number | string> {
  const message = `must be a whole number from ${min} to ${max}`;
  return z
    .union([z.number(), z.string().regex(/^\d+$/, message).transform(Number)], message)
    .pipe(z.int(message).min(min, message).max(max, message));
}

/** An HTTP address that paths can be put after: it always ends in a slash. */
export const baseUrl = z
  .url({ protocol: /^https?$/, error: 'must be an address that starts with http:// or https://' })
  .transform((address) => new URL(address))
  .refine((url) => !url.username && !url.password, 'must not hold a login')
  .refine((url) => !url.search && !url.hash, 'must not hold a query or a fragment')
  .transform(({ href }) => (href.endsWith('/') ? href : `${href}/`));

/** No shell reads the configuration, so `~` would otherwise name a folder called that. */
export function pathFrom(baseDir: string, path: string): string {
  return resolve(baseDir, path.replace(/^~(?=$|\/)/, homedir));
}
