import { asFileName, type FileRef } from '../../../core/files';
import type { Secrets } from '../../../core/secrets';
import type { NamedFile } from './item';

// A key is `ITEM-DIGEST`, so it changes with the bytes. A buyer's has `.EXPIRY.SIGNATURE` after it.

const PURPOSE = 'paid download';
const PREVIEW = '.p';
const PAID_LINK_SECONDS = 24 * 3600;

export function linkTo(itemId: number, { hash, name }: NamedFile): FileRef {
  return { key: `${itemId}-${hash.slice(0, 24)}`, name };
}

/** A wallpaper is its own preview, and looking at it is no download. */
export function previewLinkTo(itemId: number, file: NamedFile): FileRef {
  const { key, name } = linkTo(itemId, file);
  return { key: key + PREVIEW, name };
}

export function paidLinkTo(itemId: number, file: NamedFile, secrets: Secrets): FileRef {
  const { key, name } = linkTo(itemId, file);
  const grant = `${key}.${Math.floor(Date.now() / 1000) + PAID_LINK_SECONDS}`;
  return { key: `${grant}.${secrets.sign(PURPOSE, grant)}`, name };
}

export interface ReadLink {
  itemId: string;
  isPreview: boolean;
  isPaidFor: boolean;
  leadsTo: (file: NamedFile | undefined) => boolean;
}

export function readLink({ key, name }: FileRef, secrets: Secrets): ReadLink {
  const [plainKey = '', expiry = '', signature = ''] = key.split('.');
  const [itemId = ''] = plainKey.split('-');
  return {
    itemId,
    isPreview: key.endsWith(PREVIEW),
    isPaidFor:
      Number(expiry) * 1000 > Date.now() &&
      secrets.verify(PURPOSE, `${plainKey}.${expiry}`, signature),
    leadsTo: (file) =>
      file !== undefined &&
      asFileName(file.name) === name &&
      linkTo(Number(itemId), file).key === plainKey,
  };
}
