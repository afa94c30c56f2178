import type { Caller } from '../../../core/caller';
import { isFailure, OcsError } from '../../../core/errors';
import type { Content, ContentFile } from '../../../core/services/content/port';
import { webAddress } from '../links/web-address';
import type { RemoteContent } from '../services/content';
import { fileNameOf, leadsTo, md5Of } from './identity';
import type { RemoteFile } from './checked-bytes';

/** Asks the backend for a link to a free file that is good now. */
export async function locate(
  content: RemoteContent,
  item: Content,
  file: ContentFile,
  { address }: Partial<Caller> = {},
): Promise<RemoteFile> {
  const fresh = await content
    .download({ id: item.id, position: file.position }, { address })
    .then(({ link }) => webAddress(link)?.href)
    .catch((error: unknown) => {
      if (isFailure(error, 'notFound', 'unsupported')) return undefined;
      throw error;
    });
  // An upload renumbers files. The item's own link is older, but certain to be the right file's.
  const isRight = fresh !== undefined && (!file.link || leadsTo(fresh, file));
  const url = isRight ? fresh : webAddress(file.link)?.href;
  if (!url) throw new OcsError('notFound', 'The backend has no link to this file.');
  return { url, name: fileNameOf(file), md5: md5Of(file) };
}
