import type { Link } from '../../../core/files';

/** A link as an HTTP address, if it is one. */
export function webAddress(link: Link | undefined, base?: URL): URL | undefined {
  if (typeof link !== 'string' || !URL.canParse(link, base?.href)) return undefined;
  const url = new URL(link, base);
  return /^https?:$/.test(url.protocol) ? url : undefined;
}

/** The end of a link's path, which is what clients name a download. */
export function lastSegment(link: Link | undefined): string {
  const segment = webAddress(link)?.pathname.split('/').at(-1) ?? '';
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}
