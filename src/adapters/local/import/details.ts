import { isFailure } from '../../../core/errors';
import type { Storage } from '../../../storage';
import { idOf, LICENSES, OTHER_LICENSE } from '../content/choices';
import type { ItemFile, ItemPreview, NamedFile } from '../content/item';
import { storePicture } from '../content/pictures';
import type { FileEntry } from './entries';
import { isPicture, type SourceItem } from './source-item';
import type { ImportedItem } from './target';

/** How many of an item's own pictures stand in for previews that `item.yaml` does not list. */
const OWN_PREVIEWS = 3;

/** Stores an item's files and previews, and gives the details that name them. */
export async function storeDetails(
  storage: Storage,
  source: SourceItem,
  warn: (why: string) => void,
): Promise<ImportedItem['details']> {
  const files: ItemFile[] = [];
  for (const file of source.files) {
    files.push({ position: files.length + 1, stored: await storeFile(storage, file) });
  }

  const { version, summary, description, author, license, tags } = source.manifest;
  return {
    name: source.name,
    version,
    summary,
    description,
    personId: author,
    license,
    licenseId: license && (idOf(LICENSES, license) ?? OTHER_LICENSE),
    tags: tags?.join(','),
    files,
    previews: await storePreviews(storage, source, warn),
  };
}

async function storePreviews(
  storage: Storage,
  source: SourceItem,
  warn: (why: string) => void,
): Promise<ItemPreview[]> {
  const previews: ItemPreview[] = [];
  const add = (preview: Omit<ItemPreview, 'position'>): void =>
    void previews.push({ position: previews.length + 1, ...preview });

  for (const picture of source.previews ?? source.files.filter(isPicture).slice(0, OWN_PREVIEWS)) {
    if (typeof picture === 'string') {
      add({ picture });
      continue;
    }
    try {
      add(await storePicture(storage, picture, { allowSvg: true }));
    } catch (error) {
      if (!isFailure(error, 'invalid', 'tooLarge')) throw error;
      warn(`"${picture.name}" gets no thumbnail. ${error.message}`);
      // The operator chose it, and a client may read what we can't.
      if (source.previews) add({ picture: await storeFile(storage, picture) });
    }
  }
  return previews;
}

async function storeFile({ files }: Storage, { path, name }: FileEntry): Promise<NamedFile> {
  return { ...(await files.put(path)), name };
}
