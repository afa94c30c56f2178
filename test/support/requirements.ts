import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';

export interface Requirement {
  /** Completes "skipped: needs …". */
  what: string;
  met: boolean;
  /** Something that CI cannot have, such as somebody's live server. */
  optional?: boolean;
}

export function program(name: string): Requirement {
  const found = spawnSync('sh', ['-c', 'command -v "$1"', 'sh', name]).status === 0;
  return { what: `the program ${name}`, met: found };
}

export function variable(name: string, { optional = false } = {}): Requirement {
  return { what: `${name} to be set`, met: Boolean(process.env[name]), optional };
}

export const root: Requirement = { what: 'root', met: process.getuid?.() === 0 };

/** The specs, recordings and OpenAPI files, which are other people's work and not in the repository. */
export const reference: Requirement = {
  what: 'the reference material in OCS_REFERENCE_DIR',
  met: Boolean(process.env.OCS_REFERENCE_DIR) && existsSync(referencePath('specs')),
  optional: true,
};

export function referencePath(...parts: string[]) {
  return join(process.env.OCS_REFERENCE_DIR ?? '', ...parts);
}

/** A suite that says why it is skipped when something is absent, and fails instead under CI. */
export function describeWith(needs: Requirement | Requirement[], name: string, suite: () => void) {
  const absent = [needs].flat().filter(({ met }) => !met);
  if (absent.length === 0) return describe(name, suite);

  const reason = `needs ${absent.map(({ what }) => what).join(' and ')}`;
  if (process.env.CI && !absent.some(({ optional }) => optional)) {
    return test(name, () => {
      throw new Error(`This suite ${reason}.`);
    });
  }
  process.stderr.write(`Skipped "${name}": ${reason}.\n`);
  test.skip(`${name} (${reason})`, () => undefined);
}
