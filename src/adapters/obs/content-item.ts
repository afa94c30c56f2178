import { createWriteStream } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { UserCaller } from '../../core/caller';
import { explainFullDisk, isFailure, OcsError } from '../../core/errors';
import { Upload } from '../../core/files';
import type { ContentDraft } from '../../core/services/content/port';
import { sizeInWords } from '../../core/sizes';
import { savedFields } from './fields';
import type { Instance } from './instance';
import type { JobRow } from './jobs/rows';
import { findProject } from './projects';
import type { ContentStore } from './publishers';
import type { ObsApi } from './remote/api';
import { type Binary, listBinaries, openBinary } from './remote/builds';

export const MAX_PACKAGE_BYTES = 2 ** 30;

const RPM = /^[\w.+~^-]+-(?<version>[^-]+)-[^-]+\.(?!(no)?src\.)\w+\.rpm$/;
const DEBUG_RPM = /-debug(info|source)-/;

interface Publication {
  instance: Instance;
  store: ContentStore;
  caller: UserCaller;
  obs: ObsApi;
  job: JobRow;
}

/** A project has one item for each target, so that clients see a later build as an update. */
export async function publishAsContent(publication: Publication): Promise<void> {
  const { obs, job } = publication;
  const binary = mainPackage(await listBinaries(obs, job));
  const draft = await draftOf(publication, binary);

  const folder = await mkdtemp(join(tmpdir(), 'ocs-package-'));
  try {
    const file = await download(publication, binary, join(folder, 'package'));
    if (!(await updateItem(publication, draft, file))) await addItem(publication, draft, file);
  } catch (error) {
    if (isFailure(error, 'invalid', 'missing', 'forbidden', 'tooLarge', 'notFound')) {
      throw new OcsError('conflict', `The content store refused: ${error.message}`);
    }
    throw explainFullDisk(error);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/** Subpackages add to the main package's name, so that is the shortest. */
function mainPackage(binaries: Binary[]): Binary {
  const [main] = binaries
    .filter(({ name }) => RPM.test(name) && !DEBUG_RPM.test(name))
    .sort((a, b) => a.name.length - b.name.length);
  if (!main) throw new OcsError('conflict', 'OBS has no package from this job.');
  if (!(main.size <= MAX_PACKAGE_BYTES)) {
    throw new OcsError('conflict', `The package is larger than ${sizeInWords(MAX_PACKAGE_BYTES)}.`);
  }
  return main;
}

async function draftOf(publication: Publication, binary: Binary): Promise<ContentDraft> {
  const { instance, caller, job } = publication;
  const project = await findProject(instance, caller.user, String(job.project_id));
  const fields = await savedFields(instance.storage.db, project.id);
  const saved = (name: string): string | undefined =>
    fields.find((field) => field.name === name && field.data !== '')?.data;

  return {
    name: saved('Name') ?? project.name,
    categoryId: await categoryIdOf(publication, saved('Category')),
    version: job.version || RPM.exec(binary.name)?.groups?.version,
    summary: saved('Summary') ?? project.summary,
    description: saved('Description') ?? project.description,
    changelog: saved('Changelog'),
    license: project.license,
    homepages: project.url ? [{ position: 1, url: project.url }] : [],
    videos: [],
    files: [],
  };
}

async function categoryIdOf({ store, caller }: Publication, name?: string): Promise<string> {
  const categories = await store.categories({}, caller);
  const matches = categories.filter((category) => name === undefined || category.name === name);
  if (matches[0] && (name !== undefined || matches.length === 1)) return matches[0].id;

  const names = categories.map((category) => category.name).join(', ');
  const message = names
    ? `Save the project's field "Category" first, as one of: ${names}.`
    : 'The content store has no category yet.';
  throw new OcsError('conflict', message);
}

async function download({ obs, job }: Publication, binary: Binary, path: string): Promise<Upload> {
  const body = await openBinary(obs, job, binary);
  const brokenOff = new OcsError('unavailable', 'The package did not arrive whole from OBS.');
  await pipeline(async function* () {
    let size = 0;
    try {
      for await (const chunk of body as AsyncIterable<Buffer>) {
        size += chunk.length;
        if (size > binary.size) break;
        yield chunk;
      }
    } catch {
      throw brokenOff;
    }
    if (size !== binary.size) throw brokenOff;
  }, createWriteStream(path));
  return new Upload(path, binary.name, binary.size);
}

/** Tells whether there was an item. Its owner may have deleted it. */
async function updateItem(
  publication: Publication,
  draft: ContentDraft,
  file: Upload,
): Promise<boolean> {
  const { store, caller } = publication;
  const id = await itemIdOf(publication);
  if (id === undefined) return false;

  try {
    // The file comes first: a client that sees the new version must not get the old bytes.
    await store.uploadDownload({ id, file }, caller);
  } catch (error) {
    if (!isFailure(error, 'notFound')) throw error;
    await forgetItem(publication, id);
    return false;
  }
  await store.edit({ ...draft, id }, caller);
  return true;
}

async function addItem(publication: Publication, draft: ContentDraft, file: Upload): Promise<void> {
  const { instance, store, caller, job } = publication;
  const { id = '' } = await store.add(draft, caller);
  let isKept = false;
  try {
    await store.uploadDownload({ id, file }, caller);
    // Where the project was published twice at once, the first item stays.
    const claimed = await instance.storage.db
      .insertInto('build_items')
      .values({ project_id: job.project_id, target_id: job.target_id, content_id: id })
      .onConflict((conflict) => conflict.doNothing())
      .returning('content_id')
      .execute();
    isKept = claimed.length > 0;
  } finally {
    if (!isKept) await store.remove({ id }, caller);
  }
}

async function itemIdOf({ instance, job }: Publication): Promise<string | undefined> {
  const item = await instance.storage.db
    .selectFrom('build_items')
    .select('content_id')
    .where((row) => row.and({ project_id: job.project_id, target_id: job.target_id }))
    .executeTakeFirst();
  return item?.content_id;
}

async function forgetItem({ instance, job }: Publication, id: string): Promise<void> {
  await instance.storage.db
    .deleteFrom('build_items')
    .where((row) => row.and({ project_id: job.project_id, content_id: id }))
    .execute();
}
