import { z } from 'zod';
import type { Content, ContentDraft } from '../../../core/services/content/port';
import { id, maybe, number, table, text } from '../api/replies';
import type { Directory } from '../directory';
import { editFooter, splitFooter } from '../footer';
import { packId } from '../ids';
import { refuseGiven, timestampOf } from '../values';

export const itemDetails = z.object({
  created_by: maybe(id),
  creation_date: number,
  last_modified: number,
  folder_id: id,
  title: text,
  filename: text,
  file_mimetype: text,
  file_size: number,
  version: maybe(id),
  description: text,
  file_md5sum: text,
  version_comment: text,
});

const item = itemDetails.extend({ id });

export const ITEMS = table(item, {
  id: 1,
  created_by: 2,
  creation_date: 4,
  last_modified: 5,
  folder_id: 20,
  title: 700,
  filename: 702,
  file_mimetype: 703,
  file_size: 704,
  version: 705,
  description: 706,
  file_md5sum: 708,
  version_comment: 709,
});

export type Item = z.output<typeof item>;

export function nameOf({ title, filename }: Item): string | undefined {
  return title ?? filename;
}

/** It holds no link to the file, since it is cached and a link is as good as a login for that. */
export function toContent(
  found: Item,
  categoryName: string | undefined,
  directory: Directory,
): Content {
  const { description, footer } = splitFooter(found.description);
  const { filename: name, file_size: size = 0, file_md5sum: md5 } = found;
  const version = footer.version ?? found.version;
  const sizeKiB = Math.ceil(size / 1024);
  return {
    id: packId(found.folder_id, found.id),
    name: nameOf(found),
    version,
    categoryId: found.folder_id,
    categoryName,
    personId: directory.nameOf(found.created_by),
    created: timestampOf(found.creation_date),
    changed: timestampOf(found.last_modified),
    summary: footer.summary,
    description,
    changelog: found.version_comment,
    license: footer.license,
    tags: footer.tags,
    previews: [],
    files: name ? [{ position: 1, way: 0, name, sizeKiB, md5, version }] : [],
  };
}

/** What to write for a new item, or for an edit of `old`. */
export function toRecord(draft: ContentDraft, old?: Item): object {
  refuseGiven('keep', {
    licensetype: draft.licenseId,
    depend: draft.dependencyId,
    feedbackurl: draft.feedbackUrl,
    donation: draft.donation === true ? 'on' : draft.donationReason,
    osbsproject: draft.buildServiceProject,
    osbspackage: draft.buildServicePackage,
    homepage: draft.homepages.find(({ url }) => url),
    video: draft.videos.find(({ url }) => url),
    downloadlink: draft.files.find(({ link }) => link),
    downloadbuy: draft.files.find(({ paid }) => paid),
    downloadpackagename: draft.files.find(({ packageName }) => packageName),
    downloadgpgsignature: draft.files.find(({ gpgSignature }) => gpgSignature),
  });

  const { version, summary, license, tags } = draft;
  const footer = { version, summary, license, tags };
  return {
    folder_id: draft.categoryId === old?.folder_id ? undefined : draft.categoryId,
    title: draft.name,
    description: editFooter(old?.description, { description: draft.description, footer }),
    version_comment: draft.changelog,
  };
}
