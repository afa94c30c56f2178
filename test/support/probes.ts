import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { PROJECT_DIR, run } from './processes';
import type { Requirement } from './requirements';

const PROBES_DIR = process.env.OCS_PROBES_DIR ?? join(PROJECT_DIR, '.cache/probes');

export const probes: Requirement = {
  what: 'the Attica and KNewStuff probes (run "test/probes/build .cache/probes")',
  met: ['attica-probe', 'kns-probe'].every((name) => existsSync(join(PROBES_DIR, name))),
};

type Keys = Record<string, string | number>;

/** Calls KDE's Attica. `options` are the probe's, such as `user` and `password`. */
export function attica(
  providersUrl: string,
  operation: string,
  keys: Keys = {},
  options: Keys = {},
) {
  return probe('attica-probe', [providersUrl, operation], keys, options);
}

/** Drives KNewStuff. `options` are the probe's, such as `home`. */
export function kns(
  providersUrl: string,
  category: string,
  action: string,
  keys: Keys = {},
  options: Keys = {},
) {
  return probe('kns-probe', [providersUrl, category, action], keys, options);
}

async function probe(name: string, positional: string[], keys: Keys, options: Keys) {
  const { status, stdout, stderr } = await run(
    join(PROBES_DIR, name),
    [
      ...positional,
      ...Object.entries(keys).map(([key, value]) => `${key}=${value}`),
      ...Object.entries({ timeout: 40, ...options }).flatMap(([key, value]) => [
        `--${key}`,
        String(value),
      ]),
    ],
    { env: { LC_ALL: 'C.UTF-8', TZ: 'UTC' } },
  );
  if (!stdout) throw new Error(`${name} ended with ${status}: ${stderr}`);
  return { exit: status, ...JSON.parse(stdout) };
}
