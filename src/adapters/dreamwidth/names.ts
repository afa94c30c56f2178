import { OcsError } from '../../core/errors';

/** A name as Dreamwidth spells it: `Ann-Lee` is `ann_lee`. Unset where no account can have it. */
export function canonicalName(name: string): string | undefined {
  const trimmed = name.trim();
  return /^[\w-]{1,25}$/.test(trimmed) ? trimmed.toLowerCase().replaceAll('-', '_') : undefined;
}

/** The name of somebody that `me` wants to write to or befriend. */
export function otherThan(me: string, id: string): string {
  const name = canonicalName(id);
  if (!name) throw noSuchPerson();
  if (name === me) throw new OcsError('invalid', 'That is your own name.', { subject: 'self' });
  return name;
}

export function noSuchPerson(): OcsError {
  return new OcsError('notFound', 'There is no such person.');
}
