import { sep } from 'node:path';
import { lookup } from 'mime-types';
import { OperatorError } from '../../../core/errors';
import { entriesOf, type Entry, entryNamed, type FileEntry, inspect } from './entries';
import { type Manifest, MANIFEST_NAME, readManifest } from './manifest';

const MAX_FILES = 500;

/** An item as it lies in the imported folder. */
export interface SourceItem {
  name: string;
  manifest: Manifest;
  files: FileEntry[];
  /** As `item.yaml` lists them. A text is an address elsewhere. */
  previews?: (FileEntry | string)[];
  /** The names of folders within it that nothing is taken from. */
  leftOut: string[];
}

/** Reads an entry of a category: an item's folder, or a lone file. */
export async function readSourceItem(entry: Entry, root: string): Promise<SourceItem> {
  const found = await inspect(entry, root);
  if (found === 'folder') return readItemFolder(entry, root);
  if (MANIFEST_NAME.test(entry.name)) {
    throw new OperatorError("It belongs in an item's folder: DIR/<category>/<item>/item.yaml.");
  }
  return { name: withoutExtension(entry.name), manifest: {}, files: [found], leftOut: [] };
}

async function readItemFolder(folder: Entry, root: string): Promise<SourceItem> {
  const files: FileEntry[] = [];
  const manifests: FileEntry[] = [];
  const folders: Entry[] = [];
  for (const entry of await entriesOf(folder.path)) {
    const found = await inspect(entry, root);
    if (found === 'folder') folders.push(entry);
    else (MANIFEST_NAME.test(entry.name) ? manifests : files).push(found);
  }
  if (manifests.length > 1) {
    throw new OperatorError(`It has ${manifests.map(({ name }) => name).join(' and ')}. Keep one.`);
  }
  if (files.length === 0) {
    const advice = folders.length > 0 ? ' Pack its folders into an archive.' : '';
    throw new OperatorError(`It has no file to download.${advice}`);
  }
  if (files.length > MAX_FILES) {
    throw new OperatorError(`It has more than ${MAX_FILES} files. Pack them into an archive.`);
  }

  const manifest = manifests[0] ? await readManifest(manifests[0].path) : {};
  const previews =
    manifest.previews &&
    (await Promise.all(manifest.previews.map((name) => findPreview(folder, name, root))));
  const previewPaths =
    previews?.flatMap((file) => (typeof file === 'object' ? file.path : [])) ?? [];
  const downloads = files.filter(({ path }) => !previewPaths.includes(path));
  return {
    name: manifest.name ?? folder.name,
    manifest,
    // A wallpaper is its own preview.
    files: downloads.length > 0 ? downloads : files,
    previews,
    leftOut: folders
      .filter(({ path }) => !previewPaths.some((preview) => preview.startsWith(path + sep)))
      .map(({ name }) => name),
  };
}

async function findPreview(folder: Entry, name: string, root: string): Promise<FileEntry | string> {
  if (/^https?:\/\/\S+$/i.test(name)) return name;

  const absent = new OperatorError(`Its preview "${name}" is not a file in its folder.`);
  let entry = folder;
  let found: FileEntry | 'folder' = 'folder';
  for (const step of name.split(/[/\\]/).filter((step) => step !== '.')) {
    const next = found === 'folder' && entryNamed(await entriesOf(entry.path), step);
    if (!next) throw absent;
    entry = next;
    found = await inspect(entry, root);
  }
  if (found === 'folder') throw absent;
  return found;
}

/** `Blue 1.10.tar.gz` gives `Blue 1.10`, and `Blue 1.10` stays. */
function withoutExtension(name: string): string {
  return name.replace(/(?<=.)(\.tar)?\.(7z|[a-z][a-z\d]*)$/i, '');
}

export function isPicture({ name }: Entry): boolean {
  return /^image\/(png|jpeg|gif|webp|avif|svg\+xml)$/.test(lookup(name) || '');
}
