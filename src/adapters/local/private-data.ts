import type { PrivateDataService } from '../../core/services/privatedata/port';
import { privateData } from './attributes';
import type { Community } from './community-context';

export function privateDataService(community: Community): PrivateDataService {
  return {
    get: async (filter, { user }) =>
      privateData.list(community.db, await community.idOf(user), filter),

    async set(entry, { user }) {
      const personId = await community.idOf(user);
      await community.write(({ trx }) => privateData.set(trx, personId, entry));
    },

    async remove(key, { user }) {
      const personId = await community.idOf(user);
      await community.write(({ trx }) => privateData.remove(trx, personId, key));
    },
  };
}
