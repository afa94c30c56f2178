import type { Selectable, SelectQueryBuilder } from 'kysely';
import type { User } from '../../../core/caller';
import { OcsError } from '../../../core/errors';
import type { Tables } from '../../../storage';
import { rowId } from '../../../storage/queries';
import { type Instance, type Owner, ownerOf } from '../instance';

export type JobRow = Selectable<Tables['build_jobs']>;

export function jobsOf(
  { storage: { db } }: Instance,
  owner: Owner,
): SelectQueryBuilder<Tables, 'build_jobs', object> {
  const projects = db
    .selectFrom('build_projects')
    .select('id')
    .where((row) => row.and(owner));
  return db.selectFrom('build_jobs').where('project_id', 'in', projects);
}

export async function findJob(instance: Instance, user: User, id: string): Promise<JobRow> {
  return jobsOf(instance, await ownerOf(instance, user))
    .selectAll()
    .where('id', '=', rowId(id))
    .executeTakeFirstOrThrow(noSuchJob);
}

export function reloadJob({ storage }: Instance, { id }: JobRow): Promise<JobRow> {
  return storage.db
    .selectFrom('build_jobs')
    .selectAll()
    .where('id', '=', id)
    .executeTakeFirstOrThrow(noSuchJob);
}

/** Tells whether the job still had one of the statuses `from`: of two replicas, one wins. */
export async function moveJob(
  { storage }: Instance,
  { id }: JobRow,
  from: JobRow['status'][],
  to: Pick<JobRow, 'status' | 'message'>,
): Promise<boolean> {
  const moved = await storage.db
    .updateTable('build_jobs')
    .set(to)
    .where('id', '=', id)
    .where('status', 'in', from)
    .returning('id')
    .execute();
  return moved.length > 0;
}

function noSuchJob(): OcsError {
  return new OcsError('notFound', 'There is no such build job.', { subject: 'job' });
}
