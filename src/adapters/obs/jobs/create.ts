import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { Readable } from 'node:stream';
import type { User } from '../../../core/caller';
import { OcsError } from '../../../core/errors';
import { obsFor } from '../accounts';
import type { Instance } from '../instance';
import { noSuchProject, type ProjectRow, specFileOf } from '../projects';
import {
  type Build,
  ensureProject,
  removePackage,
  type SourceFile,
  startBuild,
  uniquePackageName,
} from '../remote/packages';
import { normalizeSpecFile, packageNameOf } from '../source/spec-file';
import type { Target } from '../targets';

export const MAX_JOBS = 1000;

/** The job is stored once OBS has all of it, so no outage or crash leaves a job half made. */
export async function createJob(
  instance: Instance,
  user: User,
  project: ProjectRow,
  target: Target,
): Promise<number> {
  await refuseTooManyJobs(instance, project);
  const files = await sourceFilesOf(instance, project);
  const obs = await obsFor(instance, user);
  const build: Build = {
    obs_project: await ensureProject(obs, obs.login || packageNameOf(user.id), target),
    obs_package: uniquePackageName(`${packageNameOf(project.name)}-job`),
    repository: target.repository,
    arch: target.arch,
  };

  try {
    await startBuild(obs, build, project.source_package, files);
    return await storeJob(instance, project, target, { ...build, obs_login: obs.login });
  } catch (error) {
    await removePackage(obs, build).catch(() => undefined);
    throw error;
  }
}

async function refuseTooManyJobs({ storage }: Instance, project: ProjectRow): Promise<void> {
  const jobs = await storage.db
    .selectFrom('build_jobs')
    .select('id')
    .where('project_id', '=', project.id)
    .execute();
  if (jobs.length >= MAX_JOBS) {
    throw new OcsError('conflict', `A project can have ${MAX_JOBS} jobs. Create a new project.`);
  }
}

/** A spec file of the user's own may need no archive. */
async function sourceFilesOf({ storage }: Instance, project: ProjectRow): Promise<SourceFile[]> {
  const spec = Buffer.from(normalizeSpecFile(specFileOf(project)));
  if (spec.length === 0) {
    throw new OcsError('conflict', 'The project has no source yet. Upload one first.');
  }
  const specFile: SourceFile = {
    name: `${packageNameOf(project.name)}.spec`,
    size: spec.length,
    md5: createHash('md5').update(spec).digest('hex'),
    open: () => Readable.from([spec]),
  };

  const { source_hash: hash, source_name: name } = project;
  if (hash === null || name === null) return [specFile];
  const { size, md5 } = await storage.db
    .selectFrom('files')
    .select(['size', 'md5'])
    .where('hash', '=', hash)
    .executeTakeFirstOrThrow();
  return [specFile, { name, size, md5, open: () => createReadStream(storage.files.pathOf(hash)) }];
}

function storeJob(
  { storage }: Instance,
  project: ProjectRow,
  target: Target,
  build: Build & { obs_login: string },
): Promise<number> {
  return storage.transaction(async (trx) => {
    await trx
      .selectFrom('build_projects')
      .select('id')
      .where('id', '=', project.id)
      .executeTakeFirstOrThrow(noSuchProject);
    const added = await trx
      .insertInto('build_jobs')
      .values({
        ...build,
        project_id: project.id,
        target_id: target.id,
        name: [project.name, project.version, 'for', target.name].filter(Boolean).join(' '),
        version: project.version,
        created: Date.now(),
        status: 'running',
        message: '',
      })
      .returning('id')
      .executeTakeFirstOrThrow();
    return added.id;
  });
}
