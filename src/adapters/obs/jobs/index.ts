import type { User } from '../../../core/caller';
import type { BuildService, Job } from '../../../core/services/buildservice/port';
import { batchesOf, paged } from '../../../storage/queries';
import { obsFor } from '../accounts';
import { type Instance, ownerOf } from '../instance';
import { findProject } from '../projects';
import { Refusal } from '../remote/api';
import { readLogTail } from '../remote/builds';
import type { BuildState } from '../remote/state';
import { checkServiceId } from '../services';
import { findTarget } from '../targets';
import { createJob } from './create';
import { cancelJob, followJob } from './follow';
import { findJob, type JobRow, jobsOf } from './rows';

export const MAX_LOG_BYTES = 4 * 2 ** 20;
const LOOKUPS_AT_ONCE = 8;

/** OBS has no percentage, and the spec asks for 0 where progress is unknown. */
const PROGRESS: Record<BuildState['phase'], number> = {
  waiting: 0,
  building: 0,
  finishing: 0.95,
  completed: 1,
  failed: 0,
};

type JobMethods = Pick<
  BuildService,
  'listJobs' | 'createJob' | 'cancelJob' | 'getJob' | 'getOutput'
>;

export function jobMethods(instance: Instance): JobMethods {
  return {
    async listJobs({ projectId, ...paging }, { user }) {
      let own = jobsOf(instance, await ownerOf(instance, user));
      if (projectId !== undefined) {
        own = own.where('project_id', '=', (await findProject(instance, user, projectId)).id);
      }
      const rows = await own.selectAll().orderBy('id', 'desc').$call(paged(paging)).execute();
      const { total } = await own
        .select(({ fn }) => fn.countAll<number>().as('total'))
        .executeTakeFirstOrThrow();

      const items: Job[] = [];
      for (const batch of batchesOf(rows, LOOKUPS_AT_ONCE)) {
        items.push(...(await Promise.all(batch.map((row) => describe(instance, user, row)))));
      }
      return { items, total };
    },

    async createJob({ projectId, serviceId, target: wanted }, { user }) {
      const project = await findProject(instance, user, projectId);
      checkServiceId(instance, serviceId);
      const target = await findTarget(instance, user, wanted);
      return { id: String(await createJob(instance, user, project, target)) };
    },

    cancelJob: async ({ id }, { user }) =>
      cancelJob(instance, user, await findJob(instance, user, id)),

    getJob: async ({ id }, { user }) => describe(instance, user, await findJob(instance, user, id)),

    async getOutput({ id }, { user }) {
      const job = await findJob(instance, user, id);
      const obs = await obsFor(instance, user, job.obs_login);
      const log = await readLogTail(obs, job, MAX_LOG_BYTES);
      // A job that never started has its reason, and no log.
      if (!log) return job.message;
      if (log.skipped === 0) return log.text;

      const url = pageOf(instance, job);
      return `[The first ${log.skipped} bytes are left out. The whole log is at ${url}]\n${log.text}`;
    },
  };
}

async function describe(instance: Instance, user: User, job: JobRow): Promise<Job> {
  const { phase, message } = await followJob(instance, user, job).catch(unknownState);
  return {
    id: String(job.id),
    projectId: String(job.project_id),
    serviceId: String(instance.id),
    targetId: String(job.target_id),
    name: job.name,
    status: phase === 'completed' || phase === 'failed' ? phase : 'running',
    progress: PROGRESS[phase],
    url: pageOf(instance, job),
    message,
  };
}

/** A refused login does not end the build, and the user can mend it. */
function unknownState(error: unknown): BuildState {
  if (!(error instanceof Refusal)) throw error;
  return { phase: 'waiting', message: `Its state cannot be read. ${error.message}` };
}

function pageOf({ webUrl }: Instance, job: JobRow): string {
  const path = [job.obs_project, job.obs_package, job.repository, job.arch].join('/');
  return `${webUrl}package/live_build_log/${path}`;
}
