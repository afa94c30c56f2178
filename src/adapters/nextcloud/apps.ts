import type { UserCaller } from '../../core/caller';
import { OcsError } from '../../core/errors';
import type { ProvisioningService } from '../../core/services/provisioning/port';
import { asExtra, dataOf, type NextcloudApi } from './api';
import { refusal } from './replies';

const APP = '/ocs/v2.php/cloud/apps/{app}';
const UNKNOWN_APP = refusal('notFound', 'There is no such app.', 'app');

type AppMethods = Pick<ProvisioningService, 'listApps' | 'getApp' | 'enableApp' | 'disableApp'>;

export function appMethods(api: NextcloudApi): AppMethods {
  async function appIds(filter: string, caller: UserCaller): Promise<string[]> {
    const params = { query: { filter } };
    const { apps } = await dataOf(api.as(caller).GET('/ocs/v2.php/cloud/apps', { params }));
    return apps;
  }

  return {
    // Without a filter, Nextcloud leaves out the apps that are always on.
    async listApps({ filter }, caller) {
      const filters = filter ? [filter] : ['enabled', 'disabled'];
      const lists = await Promise.all(filters.map((each) => appIds(each, caller)));
      return [...new Set(lists.flat())];
    },

    async getApp(app, caller) {
      const client = api.as(caller, { 998: UNKNOWN_APP });
      const { id, name, description, ...rest } = await dataOf(client.GET(APP, ofApp(app.id)));
      return { id, name: textOf(name), description: textOf(description), extra: asExtra(rest) };
    },

    async enableApp({ id }, caller) {
      const cannotRun = refusal('conflict', 'Nextcloud could not enable this app.');
      await api.as(caller, { 996: cannotRun, 998: UNKNOWN_APP }).POST(APP, ofApp(id));
    },

    async disableApp({ id }, caller) {
      const mustStay = refusal('conflict', 'Nextcloud could not disable this app.');
      await api.as(caller, { 996: mustStay, 998: UNKNOWN_APP }).DELETE(APP, ofApp(id));
    },
  };
}

/** Nextcloud answers an id that no app can have with the code of a wrong password. */
function ofApp(id: string): { params: { path: { app: string } } } {
  if (!/^[a-z]([a-z0-9_-]*[a-z0-9])?$/.test(id)) {
    throw new OcsError(UNKNOWN_APP.kind, UNKNOWN_APP.message, UNKNOWN_APP);
  }
  return { params: { path: { app: id } } };
}

function textOf(value: unknown): string {
  return typeof value === 'string' ? value : '';
}
