import type { ById, OpenRecord, UserCall } from '../common';

export interface SharingService {
  /** Fails with `notFound` for an unknown path, and with `invalid` for `subfiles` of a file. */
  list: UserCall<ShareQuery, Share[]>;
  /** Fails with `notFound`. */
  get: UserCall<ById, Share>;
  /** Fails with `invalid`, with `notFound` for the path or recipient, or with `forbidden`. */
  create: UserCall<NewShare, Share>;
  /** Fails with `invalid`, `notFound` or `forbidden`, whose subject may be `publicUpload`. */
  update: UserCall<ById & ShareSettings, Share>;
  /** Fails with `notFound` or `forbidden`. */
  remove: UserCall<ById>;
}

/** Those of 2.0. Backends have more, such as 4 for an email address and 6 for another server. */
export const ShareType = { user: 0, group: 1, link: 3 } as const;

export const Permission = { read: 1, update: 2, create: 4, delete: 8, share: 16 } as const;

/** It never holds a password, or a hash of one. */
export interface Share extends OpenRecord {
  id: string;
  itemType: string;
  shareType: number;
  shareWith?: string;
  path: string;
  permissions: number;
  /** The last day, as `YYYY-MM-DD`. */
  expires?: string;
  /** The time on that day, as `HH:MM:SS` in the backend's zone. */
  expiresAtTime?: string;
  token?: string;
  ownerId: string;
  ownerName: string;
}

export interface ShareQuery {
  /** Without one, all shares. */
  path?: string;
  sharedWithMe: boolean;
  reshares: boolean;
  /** The shares of what the folder `path` holds. */
  subfiles: boolean;
}

export interface ShareSettings {
  permissions?: number;
  /** An empty one removes it. */
  password?: string;
  publicUpload?: boolean;
  /** Those that ownCloud and Nextcloud add to 2.0, such as `expireDate`, under their own names. */
  vendorSettings: Partial<Record<VendorSetting, string>>;
}

export const VENDOR_SETTINGS = [
  'expireDate',
  'note',
  'label',
  'name',
  'hideDownload',
  'attributes',
  'sendMail',
  'sendPasswordByTalk',
  'token',
] as const;

export type VendorSetting = (typeof VENDOR_SETTINGS)[number];

export interface NewShare extends ShareSettings {
  path: string;
  shareType: number;
  shareWith?: string;
}
