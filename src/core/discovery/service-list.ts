import { OPERATIONS } from '../operations/table';
import { type Provider, serves } from '../provider';
import { PUBLIC_WEBDAV_PATH, relayRouteOf } from '../relay';

type Endpoints = Record<string, string>;

/** The modules of OCS 2.0, with the path below `/ocs/v2.php/` at which each endpoint begins. */
const MODULES: Record<string, Endpoints> = {
  PRIVATE_DATA: {
    store: 'privatedata/setattribute',
    read: 'privatedata/getattribute',
    delete: 'privatedata/deleteattribute',
  },
  SHARING: { share: 'apps/files_sharing/api/v1/shares' },
  FEDERATED_SHARING: { share: 'cloud/shares' },
  ACTIVITY: { list: 'cloud/activity' },
  PROVISIONING: { user: 'cloud/users', groups: 'cloud/groups', apps: 'cloud/apps' },
};

export interface ServiceList {
  version: 2;
  services: Record<string, { version: 1; endpoints: Endpoints }>;
}

/** What `/ocs-provider/` says. Its paths are relative to the provider's address. */
export function serviceListOf(provider: Provider): ServiceList {
  const services: ServiceList['services'] = {};
  for (const [name, paths] of Object.entries(MODULES)) {
    const served = Object.entries(paths).filter(([, path]) => servesBelow(provider, path));
    if (served.length === 0) continue;
    const endpoints = Object.fromEntries(served.map(([key, path]) => [key, `/ocs/v2.php/${path}`]));
    services[name] = { version: 1, endpoints };
  }
  if (services.FEDERATED_SHARING && relayRouteOf(provider, PUBLIC_WEBDAV_PATH)) {
    services.FEDERATED_SHARING.endpoints.webdav = `${PUBLIC_WEBDAV_PATH}/`;
  }
  return { version: 2, services };
}

function servesBelow(provider: Provider, path: string): boolean {
  return OPERATIONS.some(
    (operation) =>
      operation.spec === '2.0' &&
      `${operation.route}/`.includes(` ${path}/`) &&
      serves(provider, operation),
  );
}
