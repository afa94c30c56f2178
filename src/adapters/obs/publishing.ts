import type { Caller } from '../../core/caller';
import { OcsError } from '../../core/errors';
import type { BuildService, Publisher } from '../../core/services/buildservice/port';
import { cutFromList } from '../shared/paging';
import { accountsOf, obsFor } from './accounts';
import { publishAsContent } from './content-item';
import type { Instance } from './instance';
import { followJob } from './jobs/follow';
import { findJob, type JobRow } from './jobs/rows';
import {
  checkPublisherId,
  contentFields,
  contentStoreOf,
  publisherIds,
  REPOSITORY_PUBLISHER_ID,
} from './publishers';
import type { ObsApi } from './remote/api';
import { listBinaries } from './remote/builds';
import { freeze } from './remote/packages';
import { listTargets } from './targets';

type PublishingMethods = Pick<BuildService, 'listPublishers' | 'getPublisher' | 'publish'>;

export function publishingMethods(instance: Instance): PublishingMethods {
  return {
    async listPublishers(paging, caller) {
      const accounts = caller.user && (await accountsOf(instance, caller.user));
      const ids = publisherIds(instance, caller.providerId).filter(
        (id) => accounts?.some(({ publisher_id }) => publisher_id === id) ?? true,
      );
      if (ids.length === 0) {
        const message = 'You have no remote account with a publisher.';
        throw new OcsError('notFound', message, { subject: 'account' });
      }
      return cutFromList(
        await Promise.all(ids.map((id) => describe(instance, caller, id))),
        paging,
      );
    },

    async getPublisher({ id }, caller) {
      checkPublisherId(instance, caller.providerId, id);
      return describe(instance, caller, id);
    },

    async publish({ jobId, publisherId }, caller) {
      const job = await findJob(instance, caller.user, jobId);
      checkPublisherId(instance, caller.providerId, publisherId);
      if ((await followJob(instance, caller.user, job)).phase !== 'completed') {
        throw new OcsError('conflict', 'The job has not completed.', { subject: 'state' });
      }

      const obs = await obsFor(instance, caller.user, job.obs_login);
      const store = contentStoreOf(instance, caller.providerId);
      await (store && publisherId !== REPOSITORY_PUBLISHER_ID
        ? publishAsContent({ instance, store, caller, obs, job })
        : publishInRepository(instance, obs, job));
    },
  };
}

async function describe(instance: Instance, caller: Caller, id: string): Promise<Publisher> {
  const targetNames = (await listTargets(instance, caller.user)).map(({ name }) => name);
  if (id !== REPOSITORY_PUBLISHER_ID) {
    const fields = await contentFields(instance, caller);
    return { id, name: 'Content store', fields, targetNames };
  }
  const name = `Package repository (${instance.context.name})`;
  return { id, name, registrationUrl: instance.webUrl, fields: [], targetNames };
}

async function publishInRepository(instance: Instance, obs: ObsApi, job: JobRow): Promise<void> {
  // Writing the flag would make a removed package anew, empty, and so publish nothing.
  const binaries = await listBinaries(obs, job);
  if (binaries.length === 0) {
    throw new OcsError('conflict', "OBS no longer has the job's packages.");
  }

  await instance.storage.db
    .updateTable('build_jobs')
    .set({ published: 1 })
    .where('id', '=', job.id)
    .execute();
  await freeze(obs, job, true);
}
