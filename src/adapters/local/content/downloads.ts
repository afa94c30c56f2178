import type { DownloadRequest } from '../../../core/backend';
import type { Caller } from '../../../core/caller';
import { OcsError } from '../../../core/errors';
import type { FileRef, FileSource } from '../../../core/files';
import type { ById } from '../../../core/services/common';
import type { Download } from '../../../core/services/content/port';
import { contentItem } from '../../../core/services/content/topics';
import type { Db, Storage } from '../../../storage';
import type { AdapterContext } from '../../adapter';
import { mediaTypeOf } from '../../shared/media-type';
import {
  hostedFile,
  isOffered,
  type Item,
  type ItemFile,
  type NamedFile,
  previewFiles,
  priceInCents,
  wayOf,
} from './item';
import { requireItem } from './items';
import { linkTo, paidLinkTo, readLink } from './links';
import { purchase } from './purchases';

type Wanted = ById & { position: number };

/** Gives out links to an item's files, and the bytes behind them. */
export class Downloads {
  constructor(
    private readonly storage: Storage,
    private readonly context: AdapterContext,
  ) {}

  readonly download = async (wanted: Wanted, caller: Caller): Promise<Download> => {
    const { item, file } = await this.obtain(wanted, caller);
    const hosted = hostedFile(file);
    const { packageName, repository, gpgFingerprint, gpgSignature } = file;
    const described = { way: wayOf(file), packageName, repository, gpgFingerprint, gpgSignature };
    if (!hosted) {
      // We never see this one being fetched.
      await this.count(item);
      return { ...described, link: file.link };
    }

    const isFree = priceInCents(file) === 0;
    const link = isFree
      ? linkTo(item.id, hosted)
      : paidLinkTo(item.id, hosted, this.context.secrets);
    return { ...described, link, mimeType: mimeTypeOf(hosted) };
  };

  readonly openFile = async (ref: FileRef, request: DownloadRequest): Promise<FileSource> => {
    const link = readLink(ref, this.context.secrets);
    const item = await requireItem(this.storage.db, link.itemId);
    const matches = item.details.files.filter((file) => link.leadsTo(hostedFile(file)));
    const allowed = matches.find((file) => link.isPaidFor || priceInCents(file) === 0);
    const file = allowed?.stored ?? previewFiles(item.details).find(link.leadsTo);
    if (!file) {
      throw matches.length > 0
        ? new OcsError('forbidden', 'This file has a price. Get a link from content/download.')
        : new OcsError('notFound', 'There is no such file. It may have been replaced.');
    }

    if (allowed && request.isNewDownload && !link.isPreview) await this.count(item);
    const path = this.storage.files.pathOf(file.hash);
    return { kind: 'disk', path, etag: file.hash, contentType: mimeTypeOf(file) };
  };

  /** Finds the file, and pays for it if it has a price. */
  private async obtain(wanted: Wanted, { user }: Caller): Promise<Offer> {
    const offer = await findOffer(this.storage.db, wanted);
    if (priceInCents(offer.file) === 0) return offer;
    if (!user) throw new OcsError('unauthenticated', 'Log in to buy this content.');

    return this.storage.transaction(async (trx) => {
      const current = await findOffer(trx, wanted);
      await purchase(trx, current.item, current.file, user);
      return current;
    });
  }

  /** Listings show the old count until they expire: downloads must not empty the cache. */
  private async count({ id }: Item): Promise<void> {
    try {
      await this.storage.transaction((trx) =>
        trx
          .updateTable('content_items')
          .set((eb) => ({ downloads: eb('downloads', '+', 1) }))
          .where('id', '=', id)
          .execute(),
      );
      await this.context.changed([contentItem(String(id))]);
    } catch (error) {
      // A full disk is no reason to withhold a file.
      this.context.log.warn({ err: error, item: id }, 'A download was not counted.');
    }
  }
}

interface Offer {
  item: Item;
  file: ItemFile;
}

async function findOffer(db: Db, { id, position }: Wanted): Promise<Offer> {
  const item = await requireItem(db, id);
  const file = item.details.files.find((file) => file.position === position && isOffered(file));
  if (file) return { item, file };
  throw new OcsError('notFound', `This content has no download ${position}.`, { subject: 'file' });
}

function mimeTypeOf({ mimeType, name }: NamedFile): string {
  return mimeType ?? mediaTypeOf(name);
}
