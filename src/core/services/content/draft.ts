import { z } from 'zod';
import { decimal, flag, id, line, optional, text, wholeNumber } from '../../operations/parameters';
import { fileAddress, filled, webPage } from '../inputs';
import type { ContentDraft } from './port';

export const MAX_FILES = 12;
export const MAX_HOMEPAGES = 10;
export const MAX_VIDEOS = 3;
export const MAX_PRICE = 1_000_000;

interface Numbered<Values> {
  /** Each parameter once for each position. */
  shape: Record<string, z.ZodType>;
  /** The positions for which anything was sent. */
  collect: (given: Record<string, unknown>) => (Values & { position: number })[];
}

/** Parameters whose names end in a position, such as `downloadname2`. */
function numbered<Shape extends Record<string, z.ZodType>>(
  count: number,
  shape: Shape,
): Numbered<z.output<z.ZodObject<Shape>>> {
  const positions = Array.from({ length: count }, (_, index) => index + 1);
  const parameters = Object.entries(shape);
  return {
    shape: Object.fromEntries(
      positions.flatMap((position) =>
        parameters.map(([name, schema]) => [`${name}${position}`, schema]),
      ),
    ),
    collect: (given) =>
      positions.flatMap((position) => {
        const values = parameters.map(([name]) => [name, given[`${name}${position}`]] as const);
        if (values.every(([, value]) => value === undefined)) return [];
        return [{ ...(Object.fromEntries(values) as z.output<z.ZodObject<Shape>>), position }];
      }),
  };
}

const files = numbered(MAX_FILES, {
  downloadtyp: optional(wholeNumber(0, 2)),
  downloadname: line.optional(),
  downloadlink: fileAddress.optional(),
  downloaddistributiontype: line.optional(),
  downloadbuy: optional(flag),
  downloadbuyreason: text.optional(),
  downloadbuyprice: optional(decimal(0, MAX_PRICE)),
  downloadgpgfingerprint: line.optional(),
  downloadgpgsignature: text.optional(),
  downloadpackagename: line.optional(),
  downloadpackagerepository: line.optional(),
});

const homepage = { homepage: webPage.optional(), homepagetype: line.optional() };
const homepages = numbered(MAX_HOMEPAGES, homepage);
const videos = numbered(MAX_VIDEOS, { video: webPage.optional() });

const parameters = z.object({
  name: filled(line),
  type: id,
  version: line.optional(),
  summary: text.optional(),
  description: text.optional(),
  changelog: text.optional(),
  licensetype: line.optional(),
  license: text.optional(),
  depend: line.optional(),
  tags: line.optional(),
  feedbackurl: webPage.optional(),
  // The spec's word for no is the empty one.
  donation: z.preprocess((value) => (value === '' ? 'no' : value), flag).optional(),
  donationreason: text.optional(),
  osbsproject: line.optional(),
  osbspackage: line.optional(),
  announceupdate: optional(flag),
  ...homepage,
  ...homepages.shape,
  ...videos.shape,
  ...files.shape,
});

export const newContent = parameters.transform(draftOf);

export const editedContent = parameters
  .extend({ id })
  .transform((given) => ({ id: given.id, ...draftOf(given) }));

function draftOf(given: z.output<typeof parameters>): ContentDraft {
  // The first homepage has no number in the spec, and has one in Attica.
  const firstHomepage = { homepage1: given.homepage, homepagetype1: given.homepagetype };
  return {
    name: given.name,
    categoryId: given.type,
    version: given.version,
    summary: given.summary,
    description: given.description,
    changelog: given.changelog,
    licenseId: given.licensetype,
    license: given.license,
    dependencyId: given.depend,
    tags: given.tags,
    feedbackUrl: given.feedbackurl,
    donation: given.donation,
    donationReason: given.donationreason,
    buildServiceProject: given.osbsproject,
    buildServicePackage: given.osbspackage,
    announce: given.announceupdate ?? true,
    homepages: homepages.collect({ ...firstHomepage, ...given }).map((page) => ({
      position: page.position,
      url: page.homepage,
      typeId: page.homepagetype,
    })),
    videos: videos.collect(given).map(({ position, video = '' }) => ({ position, url: video })),
    files: files.collect(given).map((file) => ({
      position: file.position,
      way: file.downloadtyp,
      name: file.downloadname,
      link: file.downloadlink,
      distributionId: file.downloaddistributiontype,
      paid: file.downloadbuy,
      price: file.downloadbuyprice,
      priceReason: file.downloadbuyreason,
      gpgFingerprint: file.downloadgpgfingerprint,
      gpgSignature: file.downloadgpgsignature,
      packageName: file.downloadpackagename,
      repository: file.downloadpackagerepository,
    })),
  };
}
