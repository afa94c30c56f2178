import { addCategory } from '../../src/adapters/local/content/categories';
import { credit } from '../../src/adapters/local/people/balance';
import { EMBEDDED_REALM } from '../../src/config/backends';
import { ensurePerson } from '../../src/storage/people';
import { addForum, addUsers, changeStore } from '../support/accounts';
import { surfacesAt } from '../support/client';
import { startGateway } from '../support/gateway';
import type { Subject } from './fixture';
import { memberAt } from './suite';

export const PASSWORD = 'a long password';

export const EVERY_SERVICE = {
  person: 'all',
  friend: 'all',
  message: 'all',
  activity: 'all',
  content: 'all',
  fan: 'all',
  knowledgebase: 'all',
  event: 'all',
  comments: 'all',
  privatedata: 'all',
  forum: 'all',
} satisfies Subject['offers'];

/** The `services` of a provider that has every community service on one backend. */
export function allOn(backend: string) {
  return Object.fromEntries(Object.keys(EVERY_SERVICE).map((service) => [service, backend]));
}

export type Community = Awaited<ReturnType<typeof startCommunity>>;

/** A gateway on the embedded backend with three users, a category and a forum. It is a `Fixture`. */
export async function startCommunity(database?: string) {
  const config = {
    database,
    rateLimit: false,
    backends: { here: { type: 'local', registration: 'approval', realm: 'local' } },
    providers: [
      { id: 'community', auth: 'here', services: { ...allOn('here'), provisioning: 'here' } },
    ],
  };
  const gateway = await startGateway(config);
  const store = { dataDir: gateway.dataDir, config };
  const member = (id: string) => memberAt(gateway.url, { id, login: id, password: PASSWORD });
  await addUsers(store, {
    ann: { password: PASSWORD },
    bob: { password: PASSWORD },
    admin: { password: PASSWORD, admin: true },
  });

  return {
    gateway,
    url: gateway.url,
    ann: member('ann'),
    bob: member('bob'),
    admin: member('admin'),
    stranger: surfacesAt(gateway.url),
    categoryId: await changeStore(store, ({ trx }) => addCategory(trx, { name: 'Wallpapers' })),
    forumId: await addForum(store, 'Help'),
    addForum: (name: string, parentId?: string) => addForum(store, name, parentId),
    credit: (id: string, amount: number) =>
      changeStore(store, async ({ trx }) =>
        credit(trx, await ensurePerson(trx, { realm: EMBEDDED_REALM, id }), amount * 100),
      ),
  };
}
