import { OcsError } from '../../../core/errors';
import { childOf, childrenOf, type XmlElement } from '../../../core/xml/read';
import { isAbsent, type ObsApi, tidyReason, unlessRefused } from './api';
import { readLogTail } from './builds';
import type { Build } from './packages';

/** Time enough for a scheduler to see a new project or flag. Until then it shows the old state. */
const SETTLING_MS = 120_000;
const ERROR_SEARCH_BYTES = 16_384;

export interface BuildState {
  phase: 'waiting' | 'building' | 'finishing' | 'completed' | 'failed';
  message: string;
}

interface Result {
  /** The scheduler has changes yet to look at. */
  isDirty: boolean;
  repositoryCode: string;
  repositoryDetails: string;
  code: string | undefined;
  details: string;
}

/** `ageMs` is the time since the build was asked for. */
export async function readState(obs: ObsApi, build: Build, ageMs: number): Promise<BuildState> {
  let result: Result;
  try {
    result = await readResult(obs, build);
  } catch (error) {
    if (isAbsent(error)) return failed('Its package has been removed from OBS.');
    throw error;
  }

  switch (result.code) {
    case 'succeeded':
      return { phase: 'completed', message: '' };
    case 'failed':
      return failed(`The build failed${await errorInLog(obs, build)}`);
    case 'building':
      return { phase: 'building', message: 'Building.' };
    case 'finished':
    case 'signing':
      return { phase: 'finishing', message: 'Finishing.' };
  }

  const obstacle = await obstacleOf(obs, build, result, ageMs > SETTLING_MS);
  if (obstacle) return failed(obstacle);
  const detail = [result.code, result.details].filter(Boolean).join(': ');
  return { phase: 'waiting', message: `Waiting to be built${detail && ` (${detail})`}.` };
}

/** The architectures that have a scheduler, running or not, if the instance tells. */
export async function scheduledArchitectures(obs: ObsApi): Promise<string[] | undefined> {
  const workers = await obs
    .xml({ path: ['build', '_workerstatus'] }, 'workerstatus')
    .catch(unlessRefused);
  const architectures = childrenOf(workers, 'partition')
    .flatMap((partition) => childrenOf(partition, 'daemon'))
    .filter(({ attributes }) => attributes.type === 'scheduler')
    .flatMap(({ attributes }) => attributes.arch ?? []);
  return architectures.length > 0 ? architectures : undefined;
}

function failed(message: string): BuildState {
  return { phase: 'failed', message };
}

async function readResult(obs: ObsApi, build: Build): Promise<Result> {
  const result = await queryResult(obs, build, {});
  if (result.code !== 'disabled' && result.code !== 'locked') return result;

  // A flag hides how the build ended, if it did.
  const last = await queryResult(obs, build, { lastbuild: 1 });
  return last.code === 'succeeded' || last.code === 'failed' ? last : result;
}

async function queryResult(
  obs: ObsApi,
  { obs_project, obs_package, repository, arch }: Build,
  extra: Record<string, number>,
): Promise<Result> {
  const query = { package: obs_package, repository, arch, ...extra };
  const list = await obs.xml({ path: ['build', obs_project, '_result'], query }, 'resultlist');
  const result = childOf(list, 'result');
  const status = childrenOf(result, 'status').find(
    ({ attributes }) => attributes.package === obs_package,
  );
  return {
    isDirty: result?.attributes.dirty === 'true',
    repositoryCode: result?.attributes.code ?? 'unknown',
    repositoryDetails: tidyReason(result?.attributes.details ?? ''),
    code: status?.attributes.code,
    details: detailsOf(status),
  };
}

function detailsOf(status: XmlElement | undefined): string {
  return tidyReason(childOf(status, 'details')?.text ?? '');
}

/** Why OBS will never start this build, if that is so. */
async function obstacleOf(
  obs: ObsApi,
  build: Build,
  result: Result,
  isSettled: boolean,
): Promise<string | undefined> {
  // Without a scheduler nothing ever clears the dirty mark, so this comes first.
  if (result.repositoryCode === 'unknown' && result.code !== 'scheduled') {
    const scheduled = await scheduledArchitectures(obs);
    const isUnscheduled = scheduled ? !scheduled.includes(build.arch) : isSettled;
    return isUnscheduled ? `OBS does not build for the architecture ${build.arch}.` : undefined;
  }
  if (result.isDirty) return undefined;

  if (result.repositoryCode === 'broken') {
    // OBS cannot reach another instance that it builds against. That passes.
    if (/interconnect|remote error/i.test(result.repositoryDetails)) return undefined;
    return `OBS cannot build for this target: ${result.repositoryDetails}`;
  }
  switch (result.code) {
    case 'unresolvable':
      return `What the build requires is not available: ${result.details}`;
    case 'broken':
      return `OBS cannot use the source: ${result.details}`;
    case 'excluded':
      return `The spec file excludes ${build.arch}, or the target does not build from spec files.`;
    case 'disabled':
    case 'locked':
      return isSettled ? `The build has been ${result.code} on OBS.` : undefined;
    default:
      return undefined;
  }
}

/** OBS gives no reason for a failed build, but rpmbuild's first error usually names it. */
async function errorInLog(obs: ObsApi, build: Build): Promise<string> {
  const log = await readLogTail(obs, build, ERROR_SEARCH_BYTES).catch((error: unknown) => {
    if (error instanceof OcsError) return undefined;
    throw error;
  });
  const error = /^(?:\[ *\d+s\] )?error: (.+)/m.exec(log?.text ?? '')?.[1];
  return error ? `: ${tidyReason(error)}. See its output.` : '. See its output.';
}
