import type { Selectable } from 'kysely';
import type { User } from '../../core/caller';
import { OcsError } from '../../core/errors';
import type { BuildService, Project } from '../../core/services/buildservice/port';
import type { Tables } from '../../storage';
import { ensurePerson } from '../../storage/people';
import { paged, rowId } from '../../storage/queries';
import { obsFor } from './accounts';
import { type Instance, ownerOf } from './instance';
import { removePackage, uniquePackageName } from './remote/packages';
import { checkArchive } from './source/archive';
import { normalizeSpecFile, packageNameOf, writeSpecFile } from './source/spec-file';

export const MAX_PROJECTS = 1000;

export type ProjectRow = Selectable<Tables['build_projects']>;

type ProjectMethods = Pick<
  BuildService,
  'createProject' | 'getProject' | 'editProject' | 'removeProject' | 'listProjects' | 'uploadSource'
>;

export function projectMethods(instance: Instance): ProjectMethods {
  const { storage } = instance;
  return {
    createProject: (fields, { user }) =>
      storage.transaction(async (trx) => {
        const owner = { service_id: instance.id, person_id: await ensurePerson(trx, user) };
        const others = await trx
          .selectFrom('build_projects')
          .select('id')
          .where((row) => row.and(owner))
          .execute();
        if (others.length >= MAX_PROJECTS) {
          throw new OcsError('tooLarge', `A user can have ${MAX_PROJECTS} projects.`);
        }
        const added = await trx
          .insertInto('build_projects')
          .values({
            ...owner,
            name: fields.name,
            version: fields.version ?? '',
            license: fields.license ?? '',
            url: fields.url ?? '',
            developers: fields.developers ?? '',
            summary: fields.summary ?? '',
            description: fields.description ?? '',
            requirements: fields.requirements ?? '',
            spec_file: fields.specFile ?? '',
            source_package: uniquePackageName(`${packageNameOf(fields.name)}-source`),
          })
          .returning('id')
          .executeTakeFirstOrThrow();
        return { id: String(added.id) };
      }),

    getProject: async ({ id }, { user }) => toProject(await findProject(instance, user, id)),

    async editProject({ id, specFile, ...fields }, { user }) {
      const project = await findProject(instance, user, id);
      // Clients send back the spec file that we wrote. That does not make it their own.
      const isUnchanged = specFile && normalizeSpecFile(specFile) === specFileOf(project);
      const changes = { ...fields, spec_file: isUnchanged ? undefined : specFile };
      if (Object.values(changes).every((value) => value === undefined)) return;

      await storage.db
        .updateTable('build_projects')
        .set(changes)
        .where('id', '=', project.id)
        .execute();
    },

    async removeProject({ id }, { user }) {
      await removeProject(instance, user, await findProject(instance, user, id));
    },

    async listProjects(paging, { user }) {
      const owner = await ownerOf(instance, user);
      const own = storage.db.selectFrom('build_projects').where((row) => row.and(owner));
      const rows = await own.selectAll().orderBy('id', 'desc').$call(paged(paging)).execute();
      return { items: rows.map(toProject), total: (await own.select('id').execute()).length };
    },

    async uploadSource({ id, file }, { user }) {
      const project = await findProject(instance, user, id);
      const name = await checkArchive(file);
      const { hash } = await storage.files.put(file.path);
      const changed = await storage.db
        .updateTable('build_projects')
        .set({ source_hash: hash, source_name: name })
        .where('id', '=', project.id)
        .returningAll()
        .executeTakeFirstOrThrow(noSuchProject);
      return { specFile: specFileOf(changed) };
    },
  };
}

export async function findProject(instance: Instance, user: User, id: string): Promise<ProjectRow> {
  const owner = await ownerOf(instance, user);
  return instance.storage.db
    .selectFrom('build_projects')
    .selectAll()
    .where((row) => row.and({ ...owner, id: rowId(id) }))
    .executeTakeFirstOrThrow(noSuchProject);
}

export function noSuchProject(): OcsError {
  return new OcsError('notFound', 'There is no such project.', { subject: 'project' });
}

/** The user's own, or else one that follows the project's fields and its newest archive. */
export function specFileOf(project: ProjectRow): string {
  if (project.spec_file.trim() !== '') return project.spec_file;
  return project.source_name === null ? '' : writeSpecFile(project, project.source_name);
}

/** OBS comes first, so that after a failure the project is still there to be deleted again. */
async function removeProject(instance: Instance, user: User, project: ProjectRow): Promise<void> {
  const { db, transaction } = instance.storage;
  const jobs = await db
    .selectFrom('build_jobs')
    .selectAll()
    .where('project_id', '=', project.id)
    .execute();

  for (const job of jobs) await removePackage(await obsFor(instance, user, job.obs_login), job);
  for (const [obs_project, login] of new Map(jobs.map((job) => [job.obs_project, job.obs_login]))) {
    const obs = await obsFor(instance, user, login);
    await removePackage(obs, { obs_project, obs_package: project.source_package });
  }

  await transaction(async (trx) => {
    const now = await trx
      .selectFrom('build_jobs')
      .select('id')
      .where('project_id', '=', project.id)
      .execute();
    if (now.length > jobs.length) {
      throw new OcsError('conflict', 'A job was started meanwhile. Delete the project again.');
    }
    await trx.deleteFrom('build_projects').where('id', '=', project.id).execute();
  });
}

function toProject(row: ProjectRow): Project {
  const { name, version, license, url, developers, summary, description, requirements } = row;
  return {
    id: String(row.id),
    name,
    version,
    license,
    url,
    developers,
    summary,
    description,
    requirements,
    specFile: specFileOf(row),
  };
}
