import { existsSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { OperatorError } from '../../../core/errors';
import type { Category } from '../../../core/services/content/port';
import type { Storage, StoredFile, Trx } from '../../../storage';
import { rowId } from '../../../storage/queries';
import { addCategory, allCategories, categoryExists, saveCategory } from '../content/categories';
import { nextId } from '../content/ids';
import type { Item, ItemDetails } from '../content/item';
import { addItems, findItem, removeItem, replaceItem, updateRow } from '../content/items';
import { dated, timestamp } from '../content/release';

export type { ItemFile, ItemPreview, NamedFile } from '../content/item';

export interface ImportedItem {
  /** A mirrored item keeps its id. One from a folder is known by its path, and is given an id. */
  key: { id: string } | { path: string };
  /** Any text that differs when the item may have changed at its source. */
  fingerprint: string;
  categoryId: string;
  downloads?: number;
  /** Dates that are given are kept as written. Without them, the store dates the item. */
  details: Omit<ItemDetails, 'created' | 'changed'> & Partial<ItemDetails>;
}

export interface KnownItem {
  id: string;
  path: string | null;
  categoryId: string;
  fingerprint: string | null;
}

export type Outcome = 'added' | 'changed' | 'unchanged';

/**
 * The embedded store, as an import writes to it. Each item is stored whole or not at all. What
 * cannot be stored is thrown as an `OperatorError` that says why.
 */
export class ImportTarget {
  constructor(
    readonly storage: Storage,
    /** The store's base address, or the folder's path. */
    private readonly source: string,
  ) {}

  /** The items that earlier imports from this source stored. */
  async known(): Promise<KnownItem[]> {
    const rows = await this.storage.db
      .selectFrom('content_items')
      .select(['id', 'source_path as path', 'category_id as categoryId', 'fingerprint'])
      .where('source', '=', this.source)
      .orderBy('id')
      .execute();
    return rows.map((row) => ({ ...row, id: String(row.id) }));
  }

  /** What is stored of an item, so that files and previews which have not changed can be kept. */
  async detailsOf(id: string): Promise<ItemDetails | undefined> {
    return (await findItem(this.storage.db, rowId(id)))?.details;
  }

  /** A file that need not be fetched again, also one that an interrupted run left. */
  async fileWithMd5(md5: string): Promise<StoredFile | undefined> {
    const [file] = await this.storage.transaction((trx) =>
      trx
        .updateTable('files')
        .set({ unused_since: null })
        .where('md5', '=', md5.toLowerCase())
        .returning(['hash', 'size', 'md5'])
        .execute(),
    );
    return file && existsSync(this.storage.files.pathOf(file.hash)) ? file : undefined;
  }

  /** Stores categories under their own ids. */
  saveCategories(categories: Category[]): Promise<void> {
    return this.storage.transaction(async (trx) => {
      const rows = await trx.selectFrom('content_categories').selectAll().execute();
      const others = new Map(
        rows.filter(({ source }) => source !== this.source).map(({ id, name }) => [id, name]),
      );
      for (const category of categories) {
        const { id, name } = category;
        if ((others.get(id) ?? name) !== name) {
          throw new OperatorError(
            `The category ${id} (${name}) cannot keep its id, which "${others.get(id) ?? ''}" ` +
              'has in this store. Import into another data folder.',
          );
        }
        await saveCategory(trx, category, this.source);
      }
    });
  }

  /** The id of the category with this name, which is added if there is none. */
  categoryNamed(name: string): Promise<string> {
    return this.storage.transaction(async (trx) => {
      const known = (await allCategories(trx)).find((category) => category.name === name);
      return known?.id ?? addCategory(trx, { name });
    });
  }

  /** Its files must be in `storage.files` already. Votes, fans and comments here are kept. */
  save(imported: ImportedItem): Promise<Outcome> {
    return this.storage.transaction((trx) => this.saveWithin(trx, imported));
  }

  async saveWithin(trx: Trx, imported: ImportedItem): Promise<Outcome> {
    const { key, categoryId, fingerprint } = imported;
    if (!(await categoryExists(trx, categoryId))) {
      throw new OperatorError(`Its category ${categoryId} is not in the store.`);
    }

    const id = 'id' in key ? await this.claim(trx, key.id) : await idForPath(trx, key.path);
    const before = await findItem(trx, id);
    const after = itemAfter(id, before, imported);
    const isSame = isDeepStrictEqual(before, after);
    if (!before) await addItems(trx, [after]);
    else if (!isSame) await replaceItem(trx, before, after);

    const path = 'path' in key ? key.path : null;
    await updateRow(trx, id, { source: this.source, source_path: path, fingerprint });
    if (!before) return 'added';
    return isSame ? 'unchanged' : 'changed';
  }

  /** Removes one of the `known` items, with its votes, fans and comments. */
  remove(id: string): Promise<void> {
    return this.storage.transaction(async (trx) => {
      const item = await findItem(trx, await this.claim(trx, id));
      if (item) await removeItem(trx, item);
    });
  }

  private async claim(trx: Trx, givenId: string): Promise<number> {
    const id = rowId(givenId);
    if (id < 0) throw new OperatorError(`Its id "${givenId}" is not a whole number.`);

    const holder = await trx
      .selectFrom('content_items')
      .select(['name', 'source'])
      .where('id', '=', id)
      .executeTakeFirst();
    if (holder && holder.source !== this.source) {
      const origin = holder.source === null ? 'was added here' : `came from ${holder.source}`;
      throw new OperatorError(`Its id ${id} belongs to "${holder.name}", which ${origin}.`);
    }
    return id;
  }
}

/** Whichever folder it came from, so that ids stay when the folder is moved. */
async function idForPath(trx: Trx, path: string): Promise<number> {
  const row = await trx
    .selectFrom('content_items')
    .select('id')
    .where('source_path', '=', path)
    .executeTakeFirst();
  return row?.id ?? nextId(trx, 'content_items');
}

function itemAfter(id: number, before: Item | undefined, imported: ImportedItem): Item {
  const { created = imported.details.changed, changed = created } = imported.details;
  const now = timestamp(Date.now());
  const given = { ...imported.details, created: created ?? now, changed: changed ?? now };
  const details = before && changed === undefined ? dated(before, given) : given;
  return {
    id,
    categoryId: imported.categoryId,
    ownerId: null,
    downloads: Math.max(Math.round(imported.downloads ?? 0), before?.downloads ?? 0),
    // As it will be read back, so that the two compare.
    details: JSON.parse(JSON.stringify(details)) as ItemDetails,
  };
}
