import type { Finding } from '../../core/backend';
import { childrenOf } from '../../core/xml/read';
import type { Instance } from './instance';
import type { TargetSettings } from './options';
import { Refusal } from './remote/api';
import { scheduledArchitectures } from './remote/state';
import { publicDistributions } from './targets';

export async function diagnose(instance: Instance): Promise<Finding[]> {
  const { targets } = instance.options;
  if (!targets) return [await checkDistributions(instance)];

  const architectures = await scheduledArchitectures(instance.obs);
  return Promise.all(targets.map((target) => checkTarget(instance, target, architectures)));
}

async function checkDistributions(instance: Instance): Promise<Finding> {
  const { length } = (await publicDistributions(instance)) ?? [];
  if (length > 0) return { level: 'ok', message: `OBS lists ${length} targets.` };
  return {
    level: 'failure',
    message: 'OBS lists no distributions to a caller who is not logged in.',
    advice: 'Name the targets to build for under "targets".',
  };
}

async function checkTarget(
  { obs }: Instance,
  { name, project, repository, arch }: TargetSettings,
  architectures: string[] | undefined,
): Promise<Finding> {
  const fault = (reason: string): Finding => ({
    level: 'failure',
    message: `The target ${name} cannot be built for: ${reason}.`,
    advice: 'Correct its project, repository and arch under "targets".',
  });
  const readMeta = (...prefix: string[]): ReturnType<typeof obs.xml> =>
    obs.xml({ path: [...prefix, 'source', project, '_meta'] }, 'project');

  try {
    // The frontend shows strangers a project only below /public, which the backend does not have.
    const meta = await readMeta().catch((error: unknown) => {
      if (error instanceof Refusal && error.httpStatus === 401) return readMeta('public');
      throw error;
    });
    const found = childrenOf(meta, 'repository').find(
      ({ attributes }) => attributes.name === repository,
    );
    if (!found) return fault(`${project} has no repository ${repository}`);
    if (!childrenOf(found, 'arch').some(({ text }) => text.trim() === arch)) {
      return fault(`${project}/${repository} has no architecture ${arch}`);
    }
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    if (error.httpStatus === 404) return fault(`OBS has no project ${project}`);
    return { level: 'warning', message: `The target ${name} cannot be checked without a login.` };
  }
  if (architectures?.includes(arch) === false) return fault(`OBS has no scheduler for ${arch}`);
  return { level: 'ok', message: `The target ${name} exists.` };
}
