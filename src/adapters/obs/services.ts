import type { User } from '../../core/caller';
import { OcsError } from '../../core/errors';
import type { BuildService, Service } from '../../core/services/buildservice/port';
import { rowId } from '../../storage/queries';
import { cutFromList } from '../shared/paging';
import { accountsOf } from './accounts';
import type { Instance } from './instance';
import { listTargets } from './targets';

export function serviceMethods(
  instance: Instance,
): Pick<BuildService, 'listServices' | 'getService'> {
  return {
    async listServices(paging, { user }) {
      const accounts = user && (await accountsOf(instance, user));
      const isListed = accounts?.some(({ publisher_id }) => publisher_id === null) ?? true;
      return cutFromList(isListed ? [await describe(instance, user)] : [], paging);
    },

    async getService({ id }, { user }) {
      checkServiceId(instance, id);
      return describe(instance, user);
    },
  };
}

export function checkServiceId(instance: Instance, id: string): void {
  if (rowId(id) === instance.id) return;
  throw new OcsError('notFound', 'There is no such build service.', { subject: 'service' });
}

async function describe(instance: Instance, user: User | undefined): Promise<Service> {
  const targets = await listTargets(instance, user);
  return {
    id: String(instance.id),
    name: `Open Build Service (${instance.context.name})`,
    registrationUrl: instance.webUrl,
    targets: targets.map(({ id, name }) => ({ id: String(id), name })),
  };
}
