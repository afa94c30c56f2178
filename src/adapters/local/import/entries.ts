import { readdir, realpath, stat } from 'node:fs/promises';
import { isAbsolute, join, relative, sep } from 'node:path';
import { codeOf, OperatorError } from '../../../core/errors';

/** What file managers, editors, archivers and version control leave in a folder. */
const LITTER =
  /^(\..*|.*~|~\$.*|(eh)?thumbs\.db|desktop\.ini|icon\r|__macosx|@eadir|\$recycle\.bin|lost\+found)$/is;

export interface Entry {
  path: string;
  /** With accents composed, as macOS alone stores them apart. */
  name: string;
}

export interface FileEntry extends Entry {
  /** Differs when the bytes may have changed. */
  stamp: string;
}

/** A folder's entries in the order of their names, without litter. */
export async function entriesOf(folder: string): Promise<Entry[]> {
  const names = (await readdir(folder)).filter((name) => !LITTER.test(name));
  return names.sort().map((name) => ({ path: join(folder, name), name: name.normalize() }));
}

/**
 * Looks at an entry below `root`, which is a real path. A symbolic link may not lead out of it:
 * in a contributed folder, that would publish any file of this machine.
 */
export async function inspect(entry: Entry, root: string): Promise<FileEntry | 'folder'> {
  const target = await realpath(entry.path).catch((error: unknown) => {
    if (codeOf(error) !== 'ENOENT') throw error;
    const fault = entry.name.includes('\uFFFD') ? 'has a name that is not UTF-8' : 'leads nowhere';
    throw new OperatorError(`"${entry.name}" ${fault}.`);
  });
  const way = relative(root, target);
  if (way.split(sep)[0] === '..' || isAbsolute(way)) {
    throw new OperatorError(`"${entry.name}" is a link that leads out of the imported folder.`);
  }

  const status = await stat(target);
  if (status.isDirectory()) return 'folder';
  if (!status.isFile()) throw new OperatorError(`"${entry.name}" is not a regular file.`);
  // Unlike the time of modification, no copy or archive carries over the time of change.
  return { ...entry, stamp: [status.size, status.mtimeMs, status.ctimeMs].join(' ') };
}

/** The entry with this name, or else with this name in another letter case. */
export function entryNamed<Found extends Entry>(entries: Found[], name: string): Found | undefined {
  const wanted = name.normalize();
  return (
    entries.find((entry) => entry.name === wanted) ??
    entries.find((entry) => entry.name.toLowerCase() === wanted.toLowerCase())
  );
}
