import { OcsError } from '../../core/errors';

/** Discourse's rule, which a site can widen to all letters. No comma or `@`, so never a list. */
const USERNAME = /^[\p{L}\p{M}\p{N}_][\p{L}\p{M}\p{N}_.-]{0,59}$/u;

export function isUsername(name: string): boolean {
  return USERNAME.test(name);
}

export function isSameUser(one: string | null | undefined, other: string): boolean {
  return one?.normalize().toLowerCase() === other.normalize().toLowerCase();
}

/** Anything but a number would be taken for a slug, or for part of the path. */
export function parseId(id: string): number | undefined {
  return /^[1-9]\d{0,14}$/.test(id) ? Number(id) : undefined;
}

export function idOf(what: string, id: string): number {
  const parsed = parseId(id);
  if (parsed === undefined) throw notFound(what);
  return parsed;
}

export function notFound(what: string, subject?: string): OcsError {
  return new OcsError('notFound', `There is no such ${what}.`, { subject });
}
