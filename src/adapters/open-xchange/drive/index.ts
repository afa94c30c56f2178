import { z } from 'zod';
import type { Caller } from '../../../core/caller';
import { OcsError } from '../../../core/errors';
import { storageUse } from '../../../core/services/cloud/account';
import type { Content, ContentQuery, ContentService } from '../../../core/services/content/port';
import { cutFromList } from '../../shared/paging';
import type { Connection } from '../api/connection';
import { changedMeanwhile } from '../api/faults';
import { mediaTypeOf } from '../../shared/media-type';
import { id, maybe } from '../api/replies';
import type { ApiCall } from '../api/transport';
import { Directory } from '../directory';
import { packId } from '../ids';
import { alphabetically, mentions, refuseGiven } from '../values';
import { Drive, FILES } from './drive';
import { type Item, nameOf, toContent, toRecord } from './items';
import type { DownloadLinks } from './links';

export function contentService(
  connection: Connection,
  folders: string[],
  links: DownloadLinks,
): Partial<ContentService> {
  const driveOf = async (caller: Caller): Promise<Drive> =>
    Drive.of(await connection.as(caller), folders);

  return {
    categories: async (_, caller) => (await driveOf(caller)).categories,

    async list(query, caller) {
      const drive = await driveOf(caller);
      const { distributions, licenses, tags } = query;
      refuseGiven('filter by', { distribution: distributions[0], license: licenses[0], tags });

      const [items, directory] = await Promise.all([
        drive.itemsIn(query.categories),
        Directory.of(drive.client),
      ]);
      const author = query.user && directory.find(query.user);
      const matches = items
        .filter((item) => !query.user || (author && item.created_by === author.id))
        .sort(inOrderOf(query))
        .map((item) => toContent(item, drive.category(item.folder_id)?.name, directory))
        .filter((content) => isFound(content, query.search));
      return cutFromList(matches, query);
    },

    async get({ id }, caller) {
      const drive = await driveOf(caller);
      const [{ data: item }, directory] = await Promise.all([
        drive.find(id),
        Directory.of(drive.client),
      ]);
      const category = drive.category(item.folder_id)?.name;
      return { ...toContent(item, category, directory), id };
    },

    async download({ id, position }, caller) {
      const { data: item } = await (await driveOf(caller)).find(id);
      const link = position === 1 ? links.linkTo(item, caller) : undefined;
      if (!link) throw new OcsError('notFound', 'There is no such file.', { subject: 'file' });
      return { link, way: 0, mimeType: item.file_mimetype };
    },

    async add(draft, caller) {
      const drive = await driveOf(caller);
      checkCategory(drive, draft.categoryId);
      const fileId = await write(drive, { action: 'new', json: toRecord(draft) }, id);
      return { id: packId(draft.categoryId, fileId) };
    },

    async edit({ id, ...draft }, caller) {
      const drive = await driveOf(caller);
      const { data: item, timestamp } = await drive.find(id);
      checkCategory(drive, draft.categoryId);
      const query = { id: item.id, timestamp };
      await write(drive, { action: 'update', query, json: toRecord(draft, item) }, z.unknown());
    },

    async uploadDownload({ id, file }, caller) {
      const drive = await driveOf(caller);
      const { data: item, timestamp } = await drive.find(id);
      // An upload makes a new version, which has a title and texts of its own.
      const { title, description, version_comment } = item;
      const named = { filename: file.name, file_mimetype: mediaTypeOf(file.name) };
      const json = { title, description, version_comment, ...named };
      const query = { id: item.id, timestamp, force_json_response: true };
      await write(drive, { action: 'update', query, json, file }, z.unknown());
    },

    async remove({ id }, caller) {
      const drive = await driveOf(caller);
      const { data: item, timestamp } = await drive.find(id);
      const json = [{ id: item.id, folder: item.folder_id }];
      const call = { action: 'delete', query: { timestamp }, json };
      const left = await write(drive, call, maybe(z.array(z.unknown())));
      if (left?.length) throw changedMeanwhile();
    },
  };
}

async function write<T>(
  { client }: Drive,
  call: Omit<ApiCall, 'module'>,
  schema: z.ZodType<T>,
): Promise<T> {
  const result = await client.call({ module: 'infostore', ...call }, schema);
  await client.changed(FILES, storageUse);
  return result;
}

function checkCategory(drive: Drive, categoryId: string): void {
  if (!drive.category(categoryId)) {
    throw new OcsError('invalid', 'There is no such category.', { subject: 'type' });
  }
}

function isFound({ name, summary, description, files }: Content, search?: string): boolean {
  return mentions(search, name, summary, description, files[0]?.name);
}

/** Drive counts neither votes nor downloads, so those orders are the newest first too. */
function inOrderOf({ sort }: ContentQuery): (a: Item, b: Item) => number {
  return (a, b) =>
    (sort === 'alpha'
      ? alphabetically(nameOf(a), nameOf(b))
      : (b.last_modified ?? 0) - (a.last_modified ?? 0)) || alphabetically(b.id, a.id);
}
