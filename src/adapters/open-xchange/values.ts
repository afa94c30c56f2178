import { isFailure, OcsError } from '../../core/errors';
import type { Timestamp } from '../../core/services/common';

const collator = new Intl.Collator('en', { numeric: true });

export function alphabetically(a = '', b = ''): number {
  return collator.compare(a, b);
}

/** Whether any of the texts holds what is sought, in any letter case. Nothing sought matches all. */
export function mentions(sought: string | undefined, ...texts: (string | undefined)[]): boolean {
  return !sought || texts.some((text) => text?.toLowerCase().includes(sought.toLowerCase()));
}

export function timestampOf(milliseconds: number | undefined): Timestamp | undefined {
  return milliseconds === undefined ? undefined : new Date(milliseconds).toISOString();
}

/** For `catch`, where a user may lack a module or a folder and the answer is whole without it. */
export function unlessHidden(error: unknown): undefined {
  if (isFailure(error, 'forbidden', 'notFound', 'unsupported')) return undefined;
  throw error;
}

/** Refuses what would otherwise be dropped in silence. The keys are parameter names. */
export function refuseGiven(problem: string, values: Record<string, unknown>): void {
  const given = Object.keys(values).filter((name) => (values[name] ?? '') !== '');
  if (given.length > 0) {
    throw new OcsError('invalid', `Open-Xchange cannot ${problem}: ${given.join(', ')}.`);
  }
}
