import type { Link, Upload } from '../../files';
import type {
  ById,
  Call,
  Created,
  ExtraParameters,
  NoInput,
  OpenRecord,
  Page,
  Paging,
  Timestamp,
  UserCall,
} from '../common';

export interface ContentService {
  categories: Call<NoInput, Category[]>;
  licenses: Call<NoInput, License[]>;
  distributions: Call<NoInput, Choice[]>;
  dependencies: Call<NoInput, Choice[]>;
  homepageTypes: Call<NoInput, Choice[]>;
  list: Call<ContentQuery, Page<Content>>;
  get: Call<ById, Content>;
  /**
   * Fails with `notFound` (subject `file` where the item exists). A file with a price fails with
   * `unauthenticated` for a stranger, and with `forbidden` (subject `payment`) on a low balance.
   */
  download: Call<ById & { position: number }, Download>;
  recommendations: Call<ById & Paging & { categories: string[] }, Page<Content>>;
  /** `vote` is from 0 to 100. */
  vote: UserCall<ById & { vote: number }>;
  add: UserCall<ContentDraft, Created>;
  edit: UserCall<ById & ContentDraft>;
  remove: UserCall<ById>;
  uploadDownload: UserCall<ById & { file: Upload }>;
  removeDownload: UserCall<ById>;
  uploadPreview: UserCall<ById & { position: number; file: Upload }>;
  /** Fails with `notFound` (subject `preview` where the item exists). */
  removePreview: UserCall<ById & { position: number }>;
}

export interface Choice extends OpenRecord {
  id: string;
  name: string;
}

export interface Category extends Choice {
  displayName?: string;
  parentId?: string;
  xdgType?: string;
}

export interface License extends Choice {
  link?: string;
}

export interface ContentQuery extends Paging {
  /** Each of these lists means "any of", and filters nothing when empty. */
  categories: string[];
  distributions: string[];
  licenses: string[];
  search?: string;
  user?: string;
  /** The KDE Store's filter: `,` is and, `|` is or. */
  tags?: string;
  /** Only items whose files this server holds (`external=off`). */
  hostedOnly: boolean;
  sort: 'new' | 'alpha' | 'high' | 'down';
  extra: ExtraParameters;
}

export interface Content extends OpenRecord {
  id: string;
  name?: string;
  version?: string;
  categoryId?: string;
  categoryName?: string;
  language?: string;
  personId?: string;
  /** Both are sent with the offset given here, as KNewStuff takes another day for an update. */
  created?: Timestamp;
  changed?: Timestamp;
  downloads?: number;
  score?: number;
  summary?: string;
  description?: string;
  changelog?: string;
  licenseId?: string;
  license?: string;
  /** Joined by commas. */
  tags?: string;
  comments?: number;
  fans?: number;
  detailPage?: string;
  previews: Preview[];
  files: ContentFile[];
}

export interface Preview {
  /** Counts from 1. */
  position: number;
  picture?: Link;
  thumbnail?: Link;
}

export interface ContentFile extends OpenRecord {
  /** Counts from 1. In `extra`, names lack this number: `download_package_arch`. */
  position: number;
  name?: string;
  link?: Link;
  /** 0 an uploaded file, 1 a link, 2 a package in a repository. */
  way?: number;
  /** The name of the distribution that it is for. */
  distribution?: string;
  price?: number;
  priceReason?: string;
  sizeKiB?: number;
  md5?: string;
  version?: string;
  tags?: string;
  gpgFingerprint?: string;
  gpgSignature?: string;
  packageName?: string;
  repository?: string;
}

export interface Download extends OpenRecord {
  link?: Link;
  way?: number;
  mimeType?: string;
  packageName?: string;
  repository?: string;
  gpgFingerprint?: string;
  gpgSignature?: string;
}

/** In an edit, what is unset stays as it is, and an empty text clears the field. */
export interface ContentDraft {
  name: string;
  categoryId: string;
  version?: string;
  summary?: string;
  description?: string;
  changelog?: string;
  licenseId?: string;
  license?: string;
  dependencyId?: string;
  tags?: string;
  feedbackUrl?: string;
  donation?: boolean;
  donationReason?: string;
  buildServiceProject?: string;
  buildServicePackage?: string;
  /** Whether an edit is announced as an activity. */
  announce?: boolean;
  homepages: { position: number; url?: string; typeId?: string }[];
  videos: { position: number; url: string }[];
  files: FileDraft[];
}

export interface FileDraft {
  position: number;
  way?: number;
  name?: string;
  link?: string;
  distributionId?: string;
  paid?: boolean;
  price?: number;
  priceReason?: string;
  gpgFingerprint?: string;
  gpgSignature?: string;
  packageName?: string;
  repository?: string;
}
