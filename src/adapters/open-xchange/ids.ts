/** Open-Xchange names a thing by several ids that hold slashes; OCS has one path segment. */
export function packId(...parts: string[]): string {
  return parts.map((part) => Buffer.from(part).toString('base64url')).join('.');
}

/** Gives no parts for a text that `packId` did not make. */
export function unpackId(id: string): string[] {
  const parts = id.split('.').map((part) => Buffer.from(part, 'base64url').toString());
  return packId(...parts) === id ? parts : [];
}
