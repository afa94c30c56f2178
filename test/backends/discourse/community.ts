import { defineAdapter } from '../../../src/adapters/adapter';
import { startGateway } from '../../support/gateway';
import { describeExchanges } from './exchanges';
import { DiscourseStandIn } from './stand-in';
import type { Category, User } from './stand-in/forum';

export const TOPICS = 'forum/topics/list';
export const TEXT = 'A text that is long enough for a post.';

const SERVICES = ['forum', 'comments', 'knowledgebase', 'message', 'person', 'activity', 'event'];

export function providerOn(backend: string, auth = backend) {
  return { auth, services: Object.fromEntries(SERVICES.map((service) => [service, backend])) };
}

/** Another backend with logins, where everyone's password is `elsewhere`. */
const directory = defineAdapter({
  options: {},
  create: () => ({
    services: {},
    auth: {
      accepts: ['password'],
      check: async (given) =>
        given.kind === 'password' && given.secret === 'elsewhere' ? { id: given.login } : undefined,
    },
  }),
});

interface Options {
  /** Adds to the backend's entry. */
  backend?: (site: DiscourseStandIn) => object;
  /** Adds to the configuration. */
  config?: object;
}

/**
 * A small site, and a gateway in front. Its first provider logs in at Discourse, and the providers
 * `office` and `guests` at backends of those names.
 */
async function startCommunity({ backend, config }: Options) {
  const site = new DiscourseStandIn();
  const { forum } = site;
  const ann = forum.addUser('ann', { name: 'Ann de Vries' });
  const bob = forum.addUser('bob');
  const general = forum.addCategory('General');
  const help = forum.addCategory('Help');
  const server = await site.listen();
  const gateway = await startGateway(
    {
      backends: {
        forum: {
          type: 'discourse',
          url: server.url,
          knowledgebase: { categories: [help.id] },
          ...backend?.(site),
        },
        office: { type: 'directory' },
        guests: { type: 'directory' },
      },
      providers: [
        { id: 'community', ...providerOn('forum') },
        { id: 'office', listed: false, ...providerOn('forum', 'office') },
        { id: 'guests', listed: false, ...providerOn('forum', 'guests') },
      ],
      ...config,
    },
    { adapters: { directory } },
  );
  return {
    ...{ site, forum, ann, bob, general, help, server, gateway },
    stranger: gateway.v1,
    as: (user: User, secret = user.password) => gateway.v1.as(user.username, secret),
    /** Gives their ids, the newest first. */
    addTopics: (category: Category, count: number, about = 'things') =>
      Array.from({ length: count }, (_, index) => {
        const title = `Topic ${index} of ${category.name}, about ${about}`;
        return String(forum.addTopic(ann, title, TEXT, { category }).id);
      }).reverse(),
  };
}

export type Community = Awaited<ReturnType<typeof startCommunity>>;

/**
 * A suite whose `start` makes communities that end with it. Its last tests hold all that passed
 * between gateways and sites to the OpenAPI files.
 */
export function describeCommunities(
  name: string,
  suite: (start: (options?: Options) => Promise<Community>) => void,
) {
  describe(name, () => {
    const started: Community[] = [];
    suite(async (options = {}) => {
      const community = await startCommunity(options);
      started.push(community);
      return community;
    });
    describeExchanges(() => started.flatMap(({ site }) => site.exchanges));

    afterAll(() =>
      Promise.all(
        started.map(async ({ gateway, server }) => {
          await gateway.close();
          await server.close();
        }),
      ),
    );
  });
}
