import type { User } from '../../../core/caller';
import { messageOf, OcsError } from '../../../core/errors';
import { obsFor } from '../accounts';
import type { Instance } from '../instance';
import type { ObsApi } from '../remote/api';
import { abortBuild } from '../remote/builds';
import { freeze } from '../remote/packages';
import { type BuildState, readState } from '../remote/state';
import { type JobRow, moveJob, reloadJob } from './rows';

const CANCELLED = 'The job was cancelled.';

/**
 * The state of a job now. Nothing polls OBS: a job is looked up when someone asks for it, until it
 * has ended. From then on the stored outcome stands, whatever OBS says or does.
 */
export async function followJob(instance: Instance, user: User, job: JobRow): Promise<BuildState> {
  if (job.status === 'cancelling') await tidyUp(instance, () => finishCancel(instance, user, job));
  if (job.status !== 'running') return storedState(job);

  const obs = await obsFor(instance, user, job.obs_login);
  const state = await currentState(instance, obs, job);
  if (state.phase !== 'completed' && state.phase !== 'failed') return state;

  const outcome = { status: state.phase, message: state.message };
  if (!(await moveJob(instance, job, ['running'], outcome))) {
    return storedState(await reloadJob(instance, job));
  }
  await tidyUp(instance, () => freezeEnded(instance, obs, job));
  return state;
}

export async function cancelJob(instance: Instance, user: User, job: JobRow): Promise<void> {
  const { phase } = await followJob(instance, user, job);
  if (phase === 'completed' || phase === 'failed') throw notRunning();

  // Taking the flag away would stop a running build too, but lose its log.
  const obs = await obsFor(instance, user, job.obs_login);
  if (phase === 'waiting') await freeze(obs, job, false);
  else await abortBuild(obs, job);

  // Someone who asked just now may have stored the aborted build as a plain failure.
  const status = phase === 'waiting' ? 'failed' : 'cancelling';
  if (!(await moveJob(instance, job, ['running', 'failed'], { status, message: CANCELLED }))) {
    throw notRunning();
  }
}

function storedState({ status, message }: JobRow): BuildState {
  return { phase: status === 'completed' ? 'completed' : 'failed', message };
}

async function currentState(instance: Instance, obs: ObsApi, job: JobRow): Promise<BuildState> {
  const ageMs = Date.now() - job.created;
  const state = await readState(obs, job, ageMs);
  if (state.phase !== 'waiting' || ageMs <= instance.options.maxWait) return state;
  return { phase: 'failed', message: `OBS did not start the build in time. ${state.message}` };
}

/** OBS says yes to an abort that it did not carry out, as just after a worker took the build. */
async function finishCancel(instance: Instance, user: User, job: JobRow): Promise<void> {
  const obs = await obsFor(instance, user, job.obs_login);
  const { phase } = await currentState(instance, obs, job);
  if (phase === 'building') await abortBuild(obs, job);
  if (phase === 'building' || phase === 'finishing') return;

  await moveJob(instance, job, ['cancelling'], { status: 'failed', message: CANCELLED });
  await freeze(obs, job, false);
}

async function freezeEnded(instance: Instance, obs: ObsApi, job: JobRow): Promise<void> {
  await freeze(obs, job, false);
  // Another request may have published it since, and we have just overwritten that flag.
  if ((await reloadJob(instance, job)).published) await freeze(obs, job, true);
}

/** Work on OBS whose failure changes nothing for the user, since the job's outcome is stored. */
async function tidyUp({ context }: Instance, work: () => Promise<void>): Promise<void> {
  try {
    await work();
  } catch (error) {
    if (!(error instanceof OcsError)) throw error;
    context.log.warn(`An ended job could not be switched off on OBS: ${messageOf(error)}`);
  }
}

function notRunning(): OcsError {
  return new OcsError('conflict', 'The job is not running.', { subject: 'state' });
}
