import { OcsError } from '../../../core/errors';
import type { Choice, ContentDraft, FileDraft } from '../../../core/services/content/port';
import { DEPENDENCIES, DISTRIBUTIONS, HOMEPAGE_TYPES, idOf, LICENSES, nameOf } from './choices';
import type { ItemDetails, ItemFile } from './item';

/** The details with the draft laid over them. */
export function withDraft(details: ItemDetails, draft: ContentDraft): ItemDetails {
  const { categoryId, announce, homepages, videos, files, ...fields } = draft;
  // A mirrored item's licence is in none of our lists, and a client may send it back.
  const licenseId = draft.licenseId === details.licenseId ? undefined : draft.licenseId;
  const typedHomepages = homepages.map((page) => ({
    ...page,
    typeId: chosen(HOMEPAGE_TYPES, page.typeId, `homepagetype${page.position}`, 'homepages'),
  }));
  return {
    ...overlay(details, {
      ...fields,
      licenseId: chosen(LICENSES, licenseId, 'licensetype', 'licenses'),
      dependencyId: chosen(DEPENDENCIES, draft.dependencyId, 'depend', 'dependencies'),
    }),
    homepages: overlayEach(details.homepages ?? [], typedHomepages).filter(({ url }) => url),
    videos: overlayEach(details.videos ?? [], videos).filter(({ url }) => url),
    files: overlayEach<ItemFile>(details.files, files.map(withDistribution)),
  };
}

function withDistribution(file: FileDraft): FileDraft {
  const parameter = `downloaddistributiontype${file.position}`;
  const distributionId = chosen(DISTRIBUTIONS, file.distributionId, parameter, 'distributions');
  return { ...file, distributionId };
}

/** Takes a name too, as clients send back what they read. The spec's id for none is 0. */
function chosen(
  choices: readonly Choice[],
  given: string | undefined,
  parameter: string,
  route: string,
): string | undefined {
  if (given === undefined) return undefined;
  if (given === '' || given === '0') return '';

  const id = nameOf(choices, given) === undefined ? idOf(choices, given) : given;
  if (id !== undefined) return id;
  const message = `The parameter ${parameter} must be one of the ids that content/${route} lists.`;
  throw new OcsError('invalid', message, { subject: parameter });
}

/** What is unset in `changes` stays, and an empty text clears the field. */
function overlay<Fields extends object>(fields: Fields, changes: Partial<Fields>): Fields {
  const given = Object.entries(changes)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => [name, value === '' ? undefined : value]);
  return { ...fields, ...(Object.fromEntries(given) as Partial<Fields>) };
}

/** Overlays the entries that have the same position, and adds the others. */
export function overlayEach<Entry extends { position: number }>(
  entries: Entry[],
  changes: Entry[],
): Entry[] {
  const byPosition = new Map(entries.map((entry) => [entry.position, entry]));
  for (const change of changes) {
    byPosition.set(change.position, overlay(byPosition.get(change.position) ?? change, change));
  }
  return [...byPosition.values()].sort((first, second) => first.position - second.position);
}
