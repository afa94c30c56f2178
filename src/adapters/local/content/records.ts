import { type RawBuilder, sql } from 'kysely';
import type { Fields, Value } from '../../../core/envelope/value';
import type { Link } from '../../../core/files';
import type { Content, ContentFile } from '../../../core/services/content/port';
import type { Db } from '../../../storage';
import { commentCount } from '../comments/count';
import { DEPENDENCIES, DISTRIBUTIONS, HOMEPAGE_TYPES, LICENSES, nameOf } from './choices';
import {
  hostedFile,
  isOffered,
  type ItemDetails,
  type ItemFile,
  type NamedFile,
  priceInCents,
  wayOf,
} from './item';
import { ITEM_COLUMNS, itemFrom } from './items';
import { linkTo, previewLinkTo } from './links';

/** The items with these ids as clients get them, in the same order. */
export async function contentWithIds(db: Db, ids: number[]): Promise<Content[]> {
  if (ids.length === 0) return [];

  const rows = await db
    .selectFrom('content_items')
    .innerJoin('content_categories', 'content_categories.id', 'content_items.category_id')
    .select(ITEM_COLUMNS)
    .select([
      'content_items.score',
      'content_categories.name as categoryName',
      commentCount('content', 'content_items.id').as('comments'),
      countIn('content_fans', 'item_id').as('fans'),
      countIn('questions', 'content_id').as('questions'),
    ])
    .where('content_items.id', 'in', ids)
    .execute();

  const rowsById = new Map(rows.map((row) => [row.id, row]));
  return ids
    .flatMap((id) => rowsById.get(id) ?? [])
    .map((row) => {
      const { id, categoryId, downloads, details } = itemFrom(row);
      return {
        id: String(id),
        name: details.name,
        version: details.version,
        categoryId,
        categoryName: row.categoryName,
        language: details.language,
        personId: details.personId,
        created: details.created,
        changed: details.changed,
        downloads,
        score: row.score,
        summary: details.summary,
        description: details.description,
        changelog: details.changelog,
        licenseId: details.licenseId,
        license: details.license ?? nameOf(LICENSES, details.licenseId),
        tags: details.tags,
        comments: row.comments,
        fans: row.fans,
        detailPage: details.detailPage,
        previews: details.previews.map(({ position, picture, thumbnail }) => ({
          position,
          picture: pictureLink(id, picture),
          thumbnail: pictureLink(id, thumbnail ?? picture),
        })),
        files: details.files.filter(isOffered).map((file) => fileRecord(id, file)),
        extra: { ...details.extra, ...otherFields(details), knowledgebaseentries: row.questions },
      };
    });
}

function countIn(table: string, column: string): RawBuilder<number> {
  return sql`(select count(*) from ${sql.id(table)} where ${sql.id(column)} = content_items.id)`;
}

function pictureLink(itemId: number, picture: NamedFile | string | undefined): Link | undefined {
  return typeof picture === 'object' ? previewLinkTo(itemId, picture) : picture;
}

function fileRecord(itemId: number, file: ItemFile): ContentFile {
  const { stored, distributionId, paid, link, packageName, repository, ...described } = file;
  const hosted = hostedFile(file);
  const price = priceInCents(file) / 100;
  const source = { link: hosted ? linkTo(itemId, hosted) : link, packageName, repository };
  return {
    ...described,
    // Where a paid file is, only `content/download` tells.
    ...(price === 0 && source),
    ...(hosted && { sizeKiB: Math.ceil(hosted.size / 1024), md5: hosted.md5 }),
    name: file.name ?? hosted?.name ?? packageName,
    way: wayOf(file),
    price,
    distribution: nameOf(DISTRIBUTIONS, distributionId) ?? file.distribution,
  };
}

/** What 1.6 lets an author set, and the port has no name for. */
function otherFields(details: ItemDetails): Fields {
  const fields: Record<string, Value> = {
    depend: nameOf(DEPENDENCIES, details.dependencyId),
    feedbackurl: details.feedbackUrl,
    donation: details.donation ? 'yes' : undefined,
    donationreason: details.donationReason,
    osbsproject: details.buildServiceProject,
    osbspackage: details.buildServicePackage,
    video: details.videos?.length ? details.videos.map(({ url }) => url) : undefined,
  };
  for (const { position, url, typeId } of details.homepages ?? []) {
    const number = position === 1 ? '' : position;
    fields[`homepage${number}`] = url;
    fields[`homepagetype${number}`] = nameOf(HOMEPAGE_TYPES, typeId);
  }
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined));
}
