import type { User } from '../../core/caller';
import { OcsError } from '../../core/errors';
import { topic } from '../../core/topics';
import { childOf, childrenOf, type XmlElement } from '../../core/xml/read';
import type { Db } from '../../storage';
import { obsFor } from './accounts';
import type { Instance } from './instance';
import { type TargetSettings, targetSchema } from './options';
import { unlessRefused } from './remote/api';

export type Target = TargetSettings & { id: number };

/** The configured targets, or else one for each distribution and architecture of the instance. */
export async function listTargets(instance: Instance, user: User | undefined): Promise<Target[]> {
  const targets = instance.options.targets ?? (await distributions(instance, user));
  const ids = await idsOf(instance, targets);
  return targets.map((target) => ({ ...target, id: ids.get(target.name) ?? 0 }));
}

export async function findTarget(instance: Instance, user: User, wanted: string): Promise<Target> {
  const targets = await listTargets(instance, user);
  const target = targets.find(({ id, name }) => name === wanted || String(id) === wanted);
  if (target) return target;
  throw new OcsError('notFound', 'The build service has no such target.', { subject: 'target' });
}

/** Gives nothing where the instance has no such list, or keeps it from strangers. */
export async function publicDistributions({
  obs,
}: Instance): Promise<TargetSettings[] | undefined> {
  const path = ['public', 'distributions'];
  const list = await obs.xml({ path }, 'distributions').catch(unlessRefused);
  return list && targetsIn(list);
}

async function distributions(
  instance: Instance,
  user: User | undefined,
): Promise<TargetSettings[]> {
  const memo = { key: ['distributions'], dependsOn: [topic('buildservice')] };
  const shared = await instance.context.remember(
    memo,
    async () => (await publicDistributions(instance)) ?? null,
  );
  if (shared) return shared;

  const obs = user ? await obsFor(instance, user) : instance.obs;
  const list = await obs.xml({ path: ['distributions'] }, 'distributions').catch(unlessRefused);
  return list ? targetsIn(list) : [];
}

function targetsIn(list: XmlElement): TargetSettings[] {
  const targets = childrenOf(list, 'distribution').flatMap((distribution) => {
    const field = (name: string): string => childOf(distribution, name)?.text.trim() ?? '';
    return childrenOf(distribution, 'architecture').flatMap(({ text }) => {
      const arch = text.trim();
      const name = `${field('reponame')}-${arch}`;
      const target = { name, project: field('project'), repository: field('repository'), arch };
      return targetSchema.safeParse(target).data ?? [];
    });
  });
  return [...new Map(targets.map((target) => [target.name, target])).values()];
}

/** Ids go by name, so they outlast a change in the list's order. */
async function idsOf(instance: Instance, targets: TargetSettings[]): Promise<Map<string, number>> {
  const read = async (db: Db): Promise<Map<string, number>> => {
    const rows = await db
      .selectFrom('build_targets')
      .select(['id', 'name'])
      .where('service_id', '=', instance.id)
      .execute();
    return new Map(rows.map(({ id, name }) => [name, id]));
  };

  const ids = await read(instance.storage.db);
  if (targets.every(({ name }) => ids.has(name))) return ids;

  return instance.storage.transaction(async (trx) => {
    const known = await read(trx);
    for (const { name } of targets.filter((target) => !known.has(target.name))) {
      await trx.insertInto('build_targets').values({ service_id: instance.id, name }).execute();
    }
    return read(trx);
  });
}
