import type { Link } from '../../../core/files';

/** A link as an HTTP address, if it is one. */
export function webAddress(link: Link | undefined, base?: URL): URL | undefined {
  const url = typeof link === 'string' ? URL.parse(link, base?.href) : null;
  return url && /^https?:$/.test(url.protocol) ? url : undefined;
}

/** The end of a link's path, which is what clients name a download. */
export function lastSegment(link: Link | URL | undefined): string {
  const { pathname = '' } = (link instanceof URL ? link : webAddress(link)) ?? {};
  const segment = pathname.slice(pathname.lastIndexOf('/') + 1);
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}
