import type { BuildService } from '../../core/services/buildservice/port';
import { defineAdapter } from '../adapter';
import { warnOfPlainHttp } from '../shared/plain-http';
import { accountMethods } from './accounts';
import { diagnose } from './diagnose';
import { fieldMethods } from './fields';
import { forgetUser, openInstance } from './instance';
import { jobMethods } from './jobs';
import { options } from './options';
import { projectMethods } from './projects';
import { publishingMethods } from './publishing';
import { serviceMethods } from './services';

export const obsAdapter = defineAdapter({
  options,
  async create(settings, context) {
    const instance = await openInstance(settings, context);
    const buildservice: BuildService = {
      ...projectMethods(instance),
      ...accountMethods(instance),
      ...serviceMethods(instance),
      ...jobMethods(instance),
      ...publishingMethods(instance),
      ...fieldMethods(instance),
    };
    return {
      services: { buildservice },
      forgetUser: (user) => forgetUser(instance, user),
      diagnose: async () => [...(await diagnose(instance)), ...warnOfPlainHttp(settings.url)],
    };
  },
});
