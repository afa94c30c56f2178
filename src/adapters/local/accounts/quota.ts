import { size } from '../../../config/values';
import { OcsError } from '../../../core/errors';
import type { Db } from '../../../storage';

/** The bytes that a person may upload in all, where an administrator has set a limit. */
export async function quotaOf(db: Db, personId: number): Promise<number | undefined> {
  const account = await db
    .selectFrom('accounts')
    .select('quota')
    .where('person_id', '=', personId)
    .executeTakeFirst();
  return account?.quota ?? undefined;
}

/** Reads a quota as ownCloud and Nextcloud take it. Null stands for no limit. */
export function parseQuota(text: string, subject: string): number | null {
  const quota = text.trim();
  if (/^(none|default|-[1-3]|)$/i.test(quota)) return null;

  const bytes = size.safeParse(/b$/i.test(quota) ? quota : `${quota}B`);
  if (bytes.success) return bytes.data;
  throw new OcsError('invalid', 'A quota is a size, such as 500 MB, or "none".', { subject });
}
