import type { KdeStore } from '../test/backends/kde-store';
import { get, GZIP, inLanes } from './support/load';
import { runNginx, runVarnish } from './support/peers';
import { has, inFrontOf, runGateway, runStore, type Server } from './support/servers';

const DESKTOPS = 400;
const SCRIPTS = 200;
const CATEGORY_SETS = [['295', '299'], ['112'], ['132']];
const SORTS = ['new', 'high', 'down'];

type Call = [path: string, headers: Record<string, string>];

let seed = 1;
const below = (limit: number) => (seed = (seed * 48_271) % 2_147_483_647) % limit;
const oneOf = <T>(choices: T[]) => choices[below(choices.length)];
const shuffled = <T>(items: T[]) =>
  items
    .map((item) => ({ item, place: below(1000) }))
    .sort((first, second) => first.place - second.place)
    .map(({ item }) => item);
/** A few items are asked for often, and most seldom. */
const popularItem = () => 1_000_001 + below(1 + below(100));

/** Opening Get New Stuff, looking at an item and checking three for updates, as Attica spells it. */
function desktopVisit(desktop: number): Call[] {
  const headers = {
    ...GZIP,
    'content-type': 'application/x-www-form-urlencoded',
    ...(desktop % 4 === 0 && { authorization: `Bearer token-${desktop}` }),
  };
  const filters = `categories=${oneOf(CATEGORY_SETS).join('x')}&distribution&license&search`;
  const sort = oneOf(SORTS);
  const paths = [
    'content/categories',
    ...[0, 1].map((page) => `content/data?${filters}&sortmode=${sort}&page=${page}&pagesize=20`),
    `comments/data/1/${popularItem()}/0?page=0&pagesize=100`,
    ...[1, 2, 3].map(() => `content/data/${popularItem()}`),
  ];
  return paths.map((path) => [path, headers]);
}

/** The same data, with parameters in any order, defaults left out, and mostly as JSON. */
function scriptVisit(): Call[] {
  const format = below(4) > 0 ? ['format=json'] : [];
  const parameters = [
    `categories=${shuffled(oneOf(CATEGORY_SETS)).join('x')}`,
    `sortmode=${oneOf(SORTS)}`,
    'pagesize=20',
    ...oneOf([[], ['page=0'], ['page=1']]),
    ...format,
  ];
  const listing = `content/data?${shuffled(parameters).join('&')}`;
  const item = [`content/data/${popularItem()}`, ...format].join('?');
  return [listing, item].map((path) => [path, GZIP]);
}

async function replay(calls: Call[], server: Server, store: KdeStore) {
  store.reset();
  await inLanes(8, calls.length, (n) => get(`${server.url}/ocs/v1/${calls[n][0]}`, calls[n][1]));
  return { requests: calls.length, 'backend calls': store.count() };
}

/** How often each cache, empty at first, calls the store for the same requests. */
export async function run() {
  const visits = [
    ...Array.from({ length: DESKTOPS }, (_, desktop) => desktopVisit(desktop)),
    ...Array.from({ length: SCRIPTS }, scriptVisit),
  ];
  const calls = shuffled(visits).flat();
  const store = await runStore();
  const { origin } = new URL(store.url);

  console.log(`${DESKTOPS} desktops and ${SCRIPTS} scripts`);
  console.table({
    gateway: await replay(calls, await runGateway(inFrontOf(store.url)), store),
    ...(has('varnishd') && { Varnish: await replay(calls, await runVarnish(origin), store) }),
    ...(has('nginx') && { nginx: await replay(calls, await runNginx(origin), store) }),
  });
}
