import type { Timestamp } from '../../../core/services/common';
import type { Content, ContentFile } from '../../../core/services/content/port';
import type { StoredFile } from '../../../storage';

export interface Item {
  id: number;
  categoryId: string;
  /** A `people.id`. Imported items have none. */
  ownerId: number | null;
  downloads: number;
  details: ItemDetails;
}

/** Stored as JSON, so a change of its shape needs a migration. */
export interface ItemDetails extends Pick<
  Content,
  | 'version'
  | 'language'
  | 'personId'
  | 'summary'
  | 'description'
  | 'changelog'
  | 'licenseId'
  | 'license'
  | 'tags'
  | 'detailPage'
  | 'extra'
> {
  name: string;
  created: Timestamp;
  changed: Timestamp;
  /** The score for as long as nobody has voted here. */
  score?: number;
  /** The count of downloads when KNewStuff was last given cause to see an update. */
  downloadsAtRelease?: number;
  dependencyId?: string;
  feedbackUrl?: string;
  donation?: boolean;
  donationReason?: string;
  buildServiceProject?: string;
  buildServicePackage?: string;
  homepages?: { position: number; url?: string; typeId?: string }[];
  videos?: { position: number; url: string }[];
  files: ItemFile[];
  previews: ItemPreview[];
}

/** Bytes in the file store, under the name that ends their link. */
export interface NamedFile extends StoredFile {
  name: string;
  /** By default, what the name suggests. */
  mimeType?: string;
}

export interface ItemFile extends Omit<ContentFile, 'link'> {
  stored?: NamedFile;
  /** An address elsewhere. */
  link?: string;
  distributionId?: string;
  /** False keeps a price on record without charging it. */
  paid?: boolean;
}

export interface ItemPreview {
  position: number;
  /** A text is an address elsewhere. */
  picture?: NamedFile | string;
  thumbnail?: NamedFile | string;
}

export const Way = { upload: 0, link: 1, package: 2 } as const;

/** The way that the author chose, if there is something to fetch that way. Else one that has. */
export function wayOf({ way, stored, link, packageName }: ItemFile): number {
  if (way === Way.link && link) return Way.link;
  if (way === Way.package && packageName) return Way.package;
  if (stored) return Way.upload;
  return link ? Way.link : Way.package;
}

/** The bytes that a download gives, unless it leads elsewhere. */
export function hostedFile(file: ItemFile): NamedFile | undefined {
  return wayOf(file) === Way.upload ? file.stored : undefined;
}

/** A download's name and price can be set before there is anything to fetch. */
export function isOffered(file: ItemFile): boolean {
  return Boolean(file.stored ?? file.link ?? file.packageName);
}

export function priceInCents({ paid, price = 0 }: ItemFile): number {
  return paid === false ? 0 : Math.round(price * 100);
}

export function previewFiles({ previews }: ItemDetails): NamedFile[] {
  return previews
    .flatMap(({ picture, thumbnail }) => [picture, thumbnail])
    .filter((file) => typeof file === 'object');
}

/** All the bytes that an item keeps. */
export function filesOf(details: ItemDetails): NamedFile[] {
  return [...details.files.flatMap(({ stored }) => stored ?? []), ...previewFiles(details)];
}

export function tagsOf({ tags = '' }: Pick<ItemDetails, 'tags'>): string[] {
  return tags
    .split(',')
    .map((tag) => tag.trim())
    .filter(Boolean);
}
