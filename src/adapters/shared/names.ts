/** For a backend with one name field. Joined by a space, the two parts give the name back. */
export function splitName(name: string | null | undefined): {
  firstName?: string;
  lastName?: string;
} {
  const [firstName, ...rest] = (name ?? '').trim().split(' ');
  return firstName ? { firstName, lastName: rest.join(' ') } : {};
}
