import type { ItemDetails } from '../adapters/local/content/item';
import type {
  ImportTarget,
  ItemFile,
  ItemPreview,
  NamedFile,
  Outcome,
} from '../adapters/local/import/target';
import { fileNameOf, isOnOffer, isPaid, md5Of, nameFromLink } from '../adapters/ocs/files/identity';
import { OcsError, OperatorError } from '../core/errors';
import type { Link } from '../core/files';
import type { Content, ContentFile } from '../core/services/content/port';
import type { StoredFile } from '../storage';
import { type Marks, previewsMarkOf, writeMarks } from './marks';
import type { Store } from './store';

/** An item as an earlier run left it. */
export interface Earlier {
  marks: Marks;
  details?: ItemDetails;
}

/** Copies one item, fetching only the files and previews that are not here yet. */
export class ItemCopy {
  /** What the copy lacks, in words. */
  readonly gaps: string[] = [];
  private lacksFile = false;
  private lacksPreview = false;
  private readonly pictures = new Map<string, NamedFile | string>();

  constructor(
    private readonly store: Store,
    private readonly target: ImportTarget,
    private readonly item: Content,
    private readonly earlier: Earlier,
  ) {}

  /** When this fails, the earlier copy stays as it was. */
  async save(marks: Marks): Promise<Outcome> {
    const { id, categoryId = '', categoryName, downloads, comments, fans, ...fields } = this.item;
    const files = await this.files();
    const previews = await this.previews();
    const fingerprint = writeMarks({
      ...marks,
      item: this.lacksFile || this.lacksPreview ? undefined : marks.item,
      previews: this.lacksPreview ? undefined : previewsMarkOf(this.item),
    });
    const details = { ...fields, name: fields.name ?? '', files, previews };
    return this.target.save({ key: { id }, fingerprint, categoryId, downloads, details });
  }

  private async files(): Promise<ItemFile[]> {
    const files: ItemFile[] = [];
    for (const file of this.item.files) {
      const copy = await this.file(file).catch((error: unknown) => this.doWithout(file, error));
      if (copy) files.push(copy);
    }
    if (files.length < this.item.files.length && files.length === 0) {
      throw new OperatorError(this.gaps.join(' '));
    }
    return files;
  }

  private async file(file: ContentFile): Promise<ItemFile | undefined> {
    const { link, way, ...fields } = file;
    const name = fileNameOf(file);
    if (isPaid(file)) {
      this.gaps.push(`The file ${name} has a price.`);
      return undefined;
    }
    if (!isOnOffer(file, this.store.origin)) {
      if (link) this.gaps.push(`The file ${name} is only a link to another site.`);
      return { ...fields, way, link: addressOf(link) };
    }
    const stored = (await this.held(file)) ?? (await this.store.file(this.item, file, this.put));
    return { ...fields, stored: { ...stored, name } };
  }

  /** The KDE Store has no MD5 for a file on the author's own site, and many of those are gone. */
  private doWithout(file: ContentFile, error: unknown): undefined {
    if (!isTheStores(error)) throw error;

    const reason = `The file ${fileNameOf(file)} cannot be fetched. ${error.message}`;
    if (md5Of(file) ?? this.earlierFile(file)) throw new OcsError(error.kind, reason);
    this.gaps.push(reason);
    this.lacksFile = true;
  }

  private async held(file: ContentFile): Promise<StoredFile | undefined> {
    const md5 = md5Of(file);
    if (md5) return this.target.fileWithMd5(md5);

    const { details } = this.earlier;
    const before = this.earlierFile(file);
    const isSameRelease =
      details?.version === this.item.version && details?.changed === this.item.changed;
    const isSameFile = before?.version === file.version && before?.sizeKiB === file.sizeKiB;
    return isSameRelease && isSameFile ? before?.stored : undefined;
  }

  private earlierFile(file: ContentFile): ItemFile | undefined {
    const name = fileNameOf(file);
    const namesakes = this.earlier.details?.files.filter(({ stored }) => stored?.name === name);
    return namesakes?.find(({ position }) => position === file.position) ?? namesakes?.[0];
  }

  private async previews(): Promise<ItemPreview[]> {
    const { marks, details } = this.earlier;
    if (details && marks.previews === previewsMarkOf(this.item)) return details.previews;

    const previews: ItemPreview[] = [];
    for (const { position, picture, thumbnail } of this.item.previews) {
      previews.push({
        position,
        picture: await this.picture(addressOf(picture)),
        thumbnail: await this.picture(addressOf(thumbnail)),
      });
    }
    return previews;
  }

  private async picture(url: string | undefined): Promise<NamedFile | string | undefined> {
    if (url === undefined) return undefined;
    if (!this.pictures.has(url)) this.pictures.set(url, await this.fetchPicture(url));
    return this.pictures.get(url);
  }

  /** One that cannot be fetched keeps its address. */
  private async fetchPicture(url: string): Promise<NamedFile | string> {
    const name = nameFromLink(url);
    try {
      return { ...(await this.store.picture(url, this.put)), name };
    } catch (error) {
      if (!isTheStores(error)) throw error;
      if (!this.lacksPreview) this.gaps.push(`The preview ${name} is lacking. ${error.message}`);
      this.lacksPreview = true;
      return url;
    }
  }

  private readonly put = (bytes: AsyncIterable<Buffer>): Promise<StoredFile> =>
    this.target.storage.files.put(bytes);
}

/** The failures of our own disk and database have a cause. Those of a store never do. */
export function isTheStores(error: unknown): error is OcsError {
  return error instanceof OcsError && error.cause === undefined;
}

function addressOf(link: Link | undefined): string | undefined {
  return typeof link === 'string' ? link : undefined;
}
