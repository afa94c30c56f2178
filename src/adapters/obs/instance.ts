import type { User } from '../../core/caller';
import type { Storage } from '../../storage';
import { findPerson } from '../../storage/people';
import type { AdapterContext } from '../adapter';
import type { ObsOptions } from './options';
import { ObsApi } from './remote/api';

/** One configured OBS instance, and all that the parts of this adapter share. */
export interface Instance {
  /** Its id as an OCS build service. Projects and accounts are filed under it. */
  id: number;
  options: ObsOptions;
  /** Where people look at builds. It ends in a slash. */
  webUrl: string;
  /** Without a login. */
  obs: ObsApi;
  storage: Storage;
  context: AdapterContext;
}

export interface Owner {
  service_id: number;
  person_id: number;
}

export async function openInstance(
  options: ObsOptions,
  context: AdapterContext,
): Promise<Instance> {
  const storage = await context.storage();
  return {
    id: await register(storage, context.name, options.url),
    options,
    webUrl: options.webUrl ?? options.url.replace('://api.', '://build.'),
    obs: new ObsApi(context.http, options.url),
    storage,
    context,
  };
}

/** The columns that mark a user's rows. For a user with nothing stored, they match no row. */
export async function ownerOf({ id, storage }: Instance, user: User): Promise<Owner> {
  return { service_id: id, person_id: (await findPerson(storage.db, user)) ?? -1 };
}

export async function forgetUser(instance: Instance, user: User): Promise<void> {
  const owner = await ownerOf(instance, user);
  await instance.storage.transaction(async (trx) => {
    for (const table of ['build_projects', 'build_accounts'] as const) {
      await trx
        .deleteFrom(table)
        .where((row) => row.and(owner))
        .execute();
    }
  });
}

/** A backend keeps its data when it is renamed, and when it moves to another address. */
function register(storage: Storage, backend: string, url: string): Promise<number> {
  return storage.transaction(async (trx) => {
    const rows = await trx.selectFrom('build_services').selectAll().orderBy('id').execute();
    const known =
      rows.find((row) => row.url === url) ?? rows.find((row) => row.backend === backend);
    if (known) {
      await trx
        .updateTable('build_services')
        .set({ backend, url })
        .where('id', '=', known.id)
        .execute();
      return known.id;
    }
    const added = await trx
      .insertInto('build_services')
      .values({ backend, url })
      .returning('id')
      .executeTakeFirstOrThrow();
    return added.id;
  });
}
