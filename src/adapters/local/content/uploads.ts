import type { User } from '../../../core/caller';
import { OcsError } from '../../../core/errors';
import type { Upload } from '../../../core/files';
import { storageUse } from '../../../core/services/cloud/account';
import type { ContentService } from '../../../core/services/content/port';
import type { Storage } from '../../../storage';
import { ensurePerson } from '../../../storage/people';
import type { AdapterContext } from '../../adapter';
import { spendAllowance } from '../limits';
import { overlayEach } from './drafts';
import { filesOf, type ItemDetails, type ItemFile, type NamedFile, Way } from './item';
import { replaceItem } from './items';
import { checkQuota, requireOwnItem } from './ownership';
import { storePicture } from './pictures';
import { dated } from './release';

/** 1.6 has one uploaded file an item, and it is the first download. */
const UPLOADED = 1;
/** What file systems take, less the room that a thumbnail's name needs. */
const MAX_NAME_BYTES = 240;

type Uploads = Pick<
  ContentService,
  'uploadDownload' | 'removeDownload' | 'uploadPreview' | 'removePreview'
>;

export function contentUploads(storage: Storage, context: AdapterContext): Uploads {
  /** Refuses what it can before any bytes are stored. */
  async function admit(
    id: string,
    user: User,
    upload: Upload,
    replaced: (details: ItemDetails) => NamedFile | string | undefined,
  ): Promise<void> {
    const item = await requireOwnItem(storage.db, id, user);
    checkUpload(upload);
    const old = replaced(item.details);
    await checkQuota(storage.db, item, upload.size - (typeof old === 'object' ? old.size : 0));
    await storage.transaction(async (trx) => spendAllowance(trx, await ensurePerson(trx, user)));
  }

  async function change(
    id: string,
    user: User,
    changes: (details: ItemDetails) => Partial<ItemDetails>,
  ): Promise<void> {
    await storage.transaction(async (trx) => {
      const item = await requireOwnItem(trx, id, user);
      const details = dated(item, { ...item.details, ...changes(item.details) });
      await checkQuota(trx, item, sizeOf(details) - sizeOf(item.details));
      await replaceItem(trx, item, { ...item, details });
    });
    await context.changed([storageUse]);
  }

  return {
    async uploadDownload({ id, file }, { user }) {
      await admit(id, user, file, ({ files }) => at(files, UPLOADED)?.stored);
      const stored = { ...(await storage.files.put(file.path)), name: file.name };
      await change(id, user, ({ files }) => ({
        files: overlayEach<ItemFile>(files, [{ position: UPLOADED, way: Way.upload, stored }]),
      }));
    },

    removeDownload: ({ id }, { user }) =>
      change(id, user, ({ files }) => ({
        files: files.map((file) =>
          file.position === UPLOADED ? { ...file, stored: undefined } : file,
        ),
      })),

    async uploadPreview({ id, position, file }, { user }) {
      await admit(id, user, file, ({ previews }) => at(previews, position)?.picture);
      const preview = { position, ...(await storePicture(storage, file)) };
      await change(id, user, ({ previews }) => ({ previews: overlayEach(previews, [preview]) }));
    },

    removePreview: ({ id, position }, { user }) =>
      change(id, user, ({ previews }) => {
        if (!at(previews, position)) {
          const message = `This content has no preview ${position}.`;
          throw new OcsError('notFound', message, { subject: 'preview' });
        }
        return { previews: previews.filter((preview) => preview.position !== position) };
      }),
  };
}

function checkUpload({ name, size }: Upload): void {
  if (size === 0) throw new OcsError('invalid', 'The uploaded file is empty.');

  // Clients save a download under this name.
  if (/^\.{0,2}$|[/\\\p{Cc}]/u.test(name) || Buffer.byteLength(name) > MAX_NAME_BYTES) {
    throw new OcsError(
      'invalid',
      `The file needs a name of 1 to ${MAX_NAME_BYTES} bytes, without slashes or control characters.`,
    );
  }
}

function at<Entry extends { position: number }>(
  entries: Entry[],
  position: number,
): Entry | undefined {
  return entries.find((entry) => entry.position === position);
}

function sizeOf(details: ItemDetails): number {
  const sizes = new Map(filesOf(details).map(({ hash, size }) => [hash, size]));
  return [...sizes.values()].reduce((sum, size) => sum + size, 0);
}
