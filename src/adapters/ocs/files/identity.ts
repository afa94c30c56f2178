import { createHash } from 'node:crypto';
import { asFileName } from '../../../core/files';
import type { Content, ContentFile } from '../../../core/services/content/port';
import { lastSegment, webAddress } from '../links/web-address';

const HAS_EXTENSION = /\.\d*[a-z][a-z\d]*$/i;

/** A file's name as a client should save it. `downloadname` may be a mere label, as "Source". */
export function fileNameOf({ name = '', link }: ContentFile): string {
  return asFileName((HAS_EXTENSION.test(name) ? name : lastSegment(link) || name).trim());
}

/** For a file of which nothing but its address is known. */
export function nameFromLink(url: string | URL): string {
  return asFileName(lastSegment(url).trim());
}

export function md5Of({ md5 = '' }: ContentFile): string | undefined {
  const digits = md5.trim().toLowerCase();
  return /^[\da-f]{32}$/.test(digits) ? digits : undefined;
}

/** Changes when the file's bytes do, as far as the backend lets that be known. */
export function fingerprintOf(item: Content, file: ContentFile): string {
  const signs = [item.version, item.changed, file.version, file.sizeKiB];
  return md5Of(file) ?? createHash('sha256').update(signs.join('\n')).digest('hex').slice(0, 24);
}

export function isPaid({ price = 0 }: ContentFile): boolean {
  return price > 0;
}

/**
 * Whether anyone may fetch the file from the backend. A plain link to another site, about whose
 * file the backend knows nothing, is the author's and not the backend's.
 */
export function isOnOffer(file: ContentFile, backendOrigin: string): boolean {
  if (isPaid(file)) return false;
  if (md5Of(file)) return true;

  const url = webAddress(file.link);
  if (!url) return false;
  const isAuthors = file.way === 1 && file.sizeKiB === undefined && url.origin !== backendOrigin;
  return !isAuthors || url.search !== '';
}

/** Whether a link from `content/download` is this file's, which its position does not prove. */
export function leadsTo(link: string, file: ContentFile): boolean {
  const name = lastSegment(link);
  return name === file.name || name === lastSegment(file.link);
}
