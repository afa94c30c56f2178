import { defineAdapter } from '../../../../src/adapters/adapter';
import { addCategory } from '../../../../src/adapters/local/content/categories';
import { addUsers, changeStore, type UserOptions } from '../../../support/accounts';
import { type OcsClient, surfacesAt } from '../../../support/client';
import { startGateway, type TestGateway } from '../../../support/gateway';

export const MODULES = [
  ...['person', 'friend', 'message', 'activity', 'content', 'fan', 'knowledgebase', 'event'],
  ...['comments', 'privatedata', 'forum', 'provisioning'],
];

export function allOn(backend: string) {
  return Object.fromEntries(MODULES.map((module) => [module, backend]));
}

export function localConfig(options: object = {}) {
  return {
    rateLimit: false,
    backends: { here: { type: 'local', ...options } },
    providers: [{ id: 'main', auth: 'here', services: allOn('here') }],
  };
}

/** A backend elsewhere, which knows everyone whose password is `outside`. */
const outside = defineAdapter({
  options: {},
  create: () => ({
    auth: {
      accepts: ['password'],
      check: async (given) =>
        given.kind === 'password' && given.secret === 'outside' ? { id: given.login } : undefined,
    },
    services: {
      provisioning: { deleteUser: async () => undefined },
      content: { categories: async () => [] },
    },
  }),
});

export function startWithOutside(config: Record<string, unknown>) {
  return startGateway(config, { adapters: { outside } });
}

export type Member = ReturnType<typeof surfacesAt> & { id: string; password: string; key: string };

export function loggedIn(url: string, login: string, password = '') {
  const { v1, v1php, v2 } = surfacesAt(url);
  return {
    v1: v1.as(login, password),
    v1php: v1php.as(login, password),
    v2: v2.as(login, password),
  };
}

/** Starts one gateway for the suite. */
export function useCommunity(
  freshDatabase: () => Promise<string | undefined>,
  config: () => Record<string, unknown> = localConfig,
) {
  let serial = 0;
  const site = {
    gateway: undefined as unknown as TestGateway,

    /** New accounts with their clients. Each id is its name and a number that no test shares. */
    async join<Name extends string>(wanted: Record<Name, UserOptions>) {
      const suffix = ++serial;
      const named = Object.entries<UserOptions>(wanted);
      const users = await addUsers(
        site.gateway,
        Object.fromEntries(named.map(([name, options]) => [name + suffix, options])),
      );
      const members = named.map(([name]) => {
        const user = users[name + suffix];
        return [name, { ...user, ...loggedIn(site.gateway.url, user.id, user.password) }];
      });
      return Object.fromEntries(members) as Record<Name, Member>;
    },

    /** Gives the id of a new item of content. */
    async publish(author: Member, name: string) {
      const type = await changeStore(site.gateway, ({ trx }) =>
        addCategory(trx, { name: `Themes ${++serial}` }),
      );
      return create(author.v1, 'content/add', { name, type });
    },
  };
  beforeAll(async () => {
    site.gateway = await startWithOutside({ ...config(), database: await freshDatabase() });
  });
  afterAll(() => site.gateway.close());
  return site;
}

type Reply = Awaited<ReturnType<OcsClient['get']>>;
type Parameters = Record<string, string | number | File | undefined>;

/** The data of a call that must succeed. */
export async function ok(call: Promise<Reply>) {
  const { code, http, message, data, text } = await call;
  const success = text.startsWith('{"ocs"') && code === 200 && http === 200 ? 200 : 100;
  expect({ code, message }).toMatchObject({ code: success });
  return data;
}

export async function codeOf(call: Promise<Reply>) {
  return (await call).code;
}

/** One field of each record in a list. */
export async function column(field: string, call: Promise<Reply>) {
  return (await ok(call)).map((record: Record<string, unknown>) => record[field]);
}

/** Gives the new thing's id. */
export async function create(client: OcsClient, path: string, parameters: Parameters) {
  return String((await ok(client.post(path, parameters)))[0].id);
}

export function comment(client: OcsClient, type: number, content: string, more: Parameters = {}) {
  return create(client, 'comments/add', { type, content, subject: 'Hi', message: 'Text', ...more });
}

export async function befriend(one: Member, other: Member) {
  await ok(one.v1.post(`friend/invite/${other.id}`, { message: 'Be my friend' }));
  await ok(other.v1.post(`friend/approve/${one.id}`));
}
