import { z } from 'zod';
import { OcsError } from '../../../core/errors';
import type { Category } from '../../../core/services/content/port';
import { topic } from '../../../core/topics';
import type { Client, Stamped } from '../api/connection';
import { id, table, text } from '../api/replies';
import { unpackId } from '../ids';
import { unlessHidden } from '../values';
import { type Item, itemDetails, ITEMS } from './items';

export const FILES = topic('content', 'files');
export const MAX_CATEGORIES = 100;

const FOLDERS = topic('content', 'folders');
const MAX_FILES_IN_A_FOLDER = 10_000;
const CALLS_AT_ONCE = 5;
const BY_TITLE = 700;

const folderDetails = z.object({ title: text });
const SUBFOLDERS = table(folderDetails.extend({ id }), { id: 1, title: 300 });

/** What one user sees of the configured folders. Nothing outside them can be reached. */
export class Drive {
  static async of(client: Client, roots: string[]): Promise<Drive> {
    const categories = await client.remember(['categories'], FOLDERS, async () => {
      const found = await inBatches(roots, (root) => withSubfolders(client, root));
      return [...new Map(found.map((category) => [category.id, category])).values()];
    });
    if (categories.length > MAX_CATEGORIES) {
      const message = `The configured Drive folders make more than ${MAX_CATEGORIES} categories.`;
      throw new OcsError('tooLarge', message);
    }
    return new Drive(client, categories);
  }

  private constructor(
    readonly client: Client,
    readonly categories: Category[],
  ) {}

  category(id: string): Category | undefined {
    return this.categories.find((category) => category.id === id);
  }

  /** With no ids, those of all categories. */
  itemsIn(categoryIds: string[] = []): Promise<Item[]> {
    const folders = this.categories
      .map((category) => category.id)
      .filter((folder) => categoryIds.length === 0 || categoryIds.includes(folder));
    return inBatches(folders, (folder) =>
      this.client.remember(['files', folder], FILES, () => this.listFolder(folder)),
    );
  }

  /** An id names the folder too, but goes on working after a move to another category. */
  async find(contentId: string): Promise<Stamped<Item>> {
    const [folder, id, ...rest] = unpackId(contentId);
    if (!folder || !id || !/^(\d+\/)?\d+$/.test(id) || rest.length > 0) throw noSuchItem();

    const inPlace = await this.read(folder, id);
    if (inPlace) return inPlace;

    const moved = (await this.itemsIn()).find((item) => numberOf(item.id) === numberOf(id));
    const elsewhere = moved && (await this.read(moved.folder_id, moved.id));
    if (!elsewhere) throw noSuchItem();
    return elsewhere;
  }

  private async read(folder: string, id: string): Promise<Stamped<Item> | undefined> {
    if (!this.category(folder)) return undefined;

    const call = { module: 'infostore', action: 'get', query: { id, folder } };
    const seen = await this.client.callForEdit(call, itemDetails).catch(unlessHidden);
    // The server finds a file by its number alone, so where it really lies must be checked.
    return seen?.data.folder_id === folder ? { ...seen, data: { ...seen.data, id } } : undefined;
  }

  private async listFolder(folder: string): Promise<Item[]> {
    const range = { left_hand_limit: 0, right_hand_limit: MAX_FILES_IN_A_FOLDER + 1 };
    const query = { folder, ...range, sort: BY_TITLE, order: 'asc' };
    const listing = this.client.list({ module: 'infostore', action: 'all', query }, ITEMS);
    const items = (await listing.catch(unlessHidden)) ?? [];
    if (items.length > MAX_FILES_IN_A_FOLDER) {
      const message = `The category ${folder} has more than ${MAX_FILES_IN_A_FOLDER} files.`;
      throw new OcsError('tooLarge', message);
    }
    return items;
  }
}

async function withSubfolders(client: Client, root: string): Promise<Category[]> {
  const call = { module: 'folders', action: 'get', query: { id: root } };
  const folder = await client.call(call, folderDetails).catch(unlessHidden);
  if (!folder) return [];

  const query = { parent: root };
  const subfolders = await client.list({ module: 'folders', action: 'list', query }, SUBFOLDERS);
  return [
    { id: root, name: folder.title ?? root },
    ...subfolders.map(({ id, title = id }) => ({ id, name: title, parentId: root })),
  ];
}

async function inBatches<T>(ids: string[], load: (id: string) => Promise<T[]>): Promise<T[]> {
  const lists: T[][] = [];
  for (let at = 0; at < ids.length; at += CALLS_AT_ONCE) {
    lists.push(...(await Promise.all(ids.slice(at, at + CALLS_AT_ONCE).map(load))));
  }
  return lists.flat();
}

/** Newer servers put the folder before it: `31/1234`. */
function numberOf(fileId: string): string {
  return fileId.slice(fileId.indexOf('/') + 1);
}

function noSuchItem(): OcsError {
  return new OcsError('notFound', 'There is no such content.');
}
