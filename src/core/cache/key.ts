import { hash } from 'node:crypto';
import { VERSION } from '../version';

/**
 * One key for equal data, whatever the order of its fields. It holds the version, so a result
 * that another release stored, perhaps in another shape, is a miss.
 */
export function cacheKey(...parts: unknown[]): string {
  return hash('sha256', JSON.stringify([VERSION, parts], withSortedFields), 'base64url');
}

function withSortedFields(_name: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}
