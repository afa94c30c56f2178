import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { realpath } from 'node:fs/promises';
import { codeOf, messageOf, OperatorError } from '../../../core/errors';
import type { Storage } from '../../../storage';
import { filesOf } from '../content/item';
import { storeDetails } from './details';
import { entriesOf, type Entry, inspect } from './entries';
import { emptyReport, type ImportReport } from './report';
import { readSourceItem, type SourceItem } from './source-item';
import { ImportTarget, type KnownItem, type Outcome } from './target';

const LAYOUT = 'DIR/<category>/<item>/ or DIR/<category>/<file>';

export interface FolderOptions {
  /** Removes the items that an earlier run stored and that are gone from the folder. */
  prune?: boolean;
}

/** Loads a folder of categories into the store. A bad item is reported, and stays as it was stored. */
export async function importFolder(
  storage: Storage,
  folder: string,
  options: FolderOptions = {},
): Promise<ImportReport> {
  const { root, categories } = await openFolder(folder);
  const target = new ImportTarget(storage, root);
  const run = new FolderImport(target, root, await target.known());
  for (const category of categories) await run.importCategory(category);

  // An empty folder is more likely a disk that is not mounted than a wish to delete everything.
  if (run.isEmpty) throw new OperatorError(`${folder} holds no items. Lay it out as ${LAYOUT}.`);
  await run.settleMissing(options);
  return run.report;
}

async function openFolder(folder: string): Promise<{ root: string; categories: Entry[] }> {
  try {
    return { root: await realpath(folder), categories: await entriesOf(folder) };
  } catch (error) {
    const reasons: Record<string, string> = {
      ENOENT: 'there is no such folder',
      ENOTDIR: 'it is a file, not a folder',
    };
    const reason = reasons[codeOf(error) ?? ''] ?? messageOf(error);
    throw new OperatorError(`Cannot import ${folder}: ${reason}.`);
  }
}

class FolderImport {
  readonly report = emptyReport();
  /** By `category/item`. */
  readonly #known: Map<string | null, KnownItem>;
  readonly #seen = new Set<string>();
  readonly #unreadCategories = new Set<string>();

  constructor(
    private readonly target: ImportTarget,
    private readonly root: string,
    known: KnownItem[],
  ) {
    this.#known = new Map(known.map((item) => [item.path, item]));
  }

  get isEmpty(): boolean {
    return this.#seen.size === 0 && this.report.problems.length === 0;
  }

  async importCategory(category: Entry): Promise<void> {
    const entries = await this.attempt(category, async () => {
      if ((await inspect(category, this.root)) === 'folder') return entriesOf(category.path);
      this.warn(category, 'It is left out, as it is in no category.');
      return [];
    });
    if (!entries) this.#unreadCategories.add(category.name);

    for (const entry of entries ?? []) {
      const outcome = await this.attempt(entry, () => this.importItem(category, entry));
      if (outcome) this.report[outcome] += 1;
    }
  }

  async settleMissing({ prune = false }: FolderOptions): Promise<void> {
    for (const [path, { id }] of this.#known) {
      const [category = ''] = path?.split('/') ?? [];
      if (path === null || this.#seen.has(path) || this.#unreadCategories.has(category)) continue;
      if (prune) await this.target.remove(id);
      this.report[prune ? 'removed' : 'missing'] += 1;
    }
  }

  private async importItem(category: Entry, entry: Entry): Promise<Outcome> {
    const path = `${category.name}/${entry.name}`;
    if (this.#seen.has(path)) throw new OperatorError('Another item has the same name.');
    this.#seen.add(path);

    const source = await readSourceItem(entry, this.root);
    for (const name of source.leftOut) {
      this.warn(entry, `Its folder "${name}" is left out. To offer it, pack it into an archive.`);
    }
    const fingerprint = fingerprintOf(source);
    if (await this.isStored(this.#known.get(path), fingerprint)) return 'unchanged';

    const details = await storeDetails(this.target.storage, source, (why) => this.warn(entry, why));
    const categoryId = await this.target.categoryNamed(category.name);
    return this.target.save({ key: { path }, fingerprint, categoryId, details });
  }

  private async isStored(known: KnownItem | undefined, fingerprint: string): Promise<boolean> {
    const details = known?.fingerprint === fingerprint && (await this.target.detailsOf(known.id));
    const { files } = this.target.storage;
    return !!details && filesOf(details).every(({ hash }) => existsSync(files.pathOf(hash)));
  }

  /** A fault of the entry is reported. One of the store, such as a full disk, ends the import. */
  private async attempt<T>(entry: Entry, work: () => Promise<T>): Promise<T | undefined> {
    try {
      return await work();
    } catch (error) {
      const isOfFileSystem = error instanceof Object && 'syscall' in error;
      if (!(error instanceof OperatorError || isOfFileSystem)) throw error;
      this.report.problems.push({ what: entry.path, why: messageOf(error) });
      return undefined;
    }
  }

  private warn({ path }: Entry, why: string): void {
    this.report.warnings.push({ what: path, why });
  }
}

function fingerprintOf(source: SourceItem): string {
  const withoutPaths = (key: string, value: unknown): unknown =>
    key === 'path' ? undefined : value;
  return createHash('sha256').update(JSON.stringify(source, withoutPaths)).digest('base64url');
}
