import { z } from 'zod';
import { decimal, flag, id, line, optional, text, wholeNumber } from '../../operations/parameters';
import { fileAddress, filled, webPage } from '../inputs';
import type { ContentDraft } from './port';

const MAX_FILES = 12;
const MAX_HOMEPAGES = 10;
const MAX_VIDEOS = 3;
export const MAX_PRICE = 1_000_000;

interface Numbered<Values> {
  /** Each parameter once for each position. */
  shape: Record<string, z.ZodType>;
  /** The positions for which anything was sent. */
  collect: (given: Record<string, unknown>) => (Values & { position: number })[];
  /** Refuses a value at any other position, which would otherwise be lost. */
  checkPositions: (given: Record<string, unknown>, context: z.RefinementCtx) => void;
}

/** Parameters whose names end in a position, such as `downloadname2`. */
function numbered<Shape extends Record<string, z.ZodType>>(
  count: number,
  shape: Shape,
): Numbered<z.output<z.ZodObject<Shape>>> {
  const positions = Array.from({ length: count }, (_, index) => index + 1);
  const parameters = Object.entries(shape);
  const atEachPosition = Object.fromEntries(
    positions.flatMap((position) =>
      parameters.map(([name, schema]) => [`${name}${position}`, schema]),
    ),
  );
  const atAnyPosition = new RegExp(`^(${Object.keys(shape).join('|')})\\d+$`);
  return {
    shape: atEachPosition,
    collect: (given) =>
      positions.flatMap((position) => {
        const values = parameters.map(([name]) => [name, given[`${name}${position}`]] as const);
        if (values.every(([, value]) => value === undefined)) return [];
        return [{ ...(Object.fromEntries(values) as z.output<z.ZodObject<Shape>>), position }];
      }),
    checkPositions(given, context) {
      const message = `must end in a number from 1 to ${count}`;
      for (const [name, value] of Object.entries(given)) {
        const isMisplaced = atAnyPosition.test(name) && !Object.hasOwn(atEachPosition, name);
        if (isMisplaced && value !== '') {
          context.addIssue({ code: 'custom', path: [name], message });
        }
      }
    },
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

const parameters = z.looseObject({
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
  .transform((given, context) => ({ id: given.id, ...draftOf(given, context) }));

function draftOf(given: z.output<typeof parameters>, context: z.RefinementCtx): ContentDraft {
  for (const group of [homepages, videos, files]) group.checkPositions(given, context);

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
