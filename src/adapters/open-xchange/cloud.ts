import { z } from 'zod';
import type { CloudService, Quota } from '../../core/services/cloud/port';
import type { Client, Connection } from './api/connection';
import { groupsOf } from './groups';
import { profileOf } from './person';
import { unlessHidden } from './values';

const usage = z.object({ use: z.number(), quota: z.number() });

export function cloudService(connection: Connection): Partial<CloudService> {
  return {
    async user(_, caller) {
      const client = await connection.as(caller);
      const { personId, number, displayName = personId } = client.me;
      const [profile, quota, groups] = await Promise.all([
        profileOf(client, number),
        quotaOf(client).catch(unlessHidden),
        groupsOf(client, number).catch(unlessHidden),
      ]);
      const email = profile.data.email1;
      return { id: personId, displayName, email, enabled: true, quota, groups };
    },
  };
}

async function quotaOf(client: Client): Promise<Quota> {
  const { use, quota } = await client.call({ module: 'quota', action: 'filestore' }, usage);
  return { used: Math.max(use, 0), limit: quota < 0 ? undefined : quota };
}
