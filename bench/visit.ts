import { gzipSync } from 'node:zlib';
import { Agent } from 'undici';
import { inTurns, rounded } from './support/figures';
import { get, GZIP, inLanes } from './support/load';
import { runBare, runVarnish } from './support/peers';
import { has, inFrontOf, runGateway, runRedis, runStore, type Server } from './support/servers';
import { cpuMicroseconds } from './support/usage';

const ROUNDS = 5;
const VISITS = 1000;
const INSTALLED = 10;

const API = '/store/ocs/v1/content';

/** The parameters are sorted, since Varnish asks its origin for them so. */
const listing = (page: number) =>
  `${API}/data?categories=295x299&page=${page}&pagesize=20&sortmode=new`;

/** KNewStuff opens, shows two pages, and checks what is installed for updates. */
const PATHS = [
  '/providers.xml',
  `${API}/categories`,
  ...[0, 1].map(listing),
  ...Array.from({ length: INSTALLED }, (_, n) => `${API}/data/${1_000_001 + n}`),
];

/** Server CPU for all that one desktop asks of a warm cache, on a connection of its own. */
export async function run() {
  if (!has('redis-server', 'varnishd')) return;
  const gateway = await runGateway(inFrontOf((await runStore()).url), await runRedis());
  const replies = new Map<string, Buffer>();
  for (const path of PATHS) replies.set(path, gzipSync(await get(gateway.url + path, {})));
  const varnish = await runVarnish((await runBare(replies)).url);

  const turns = { gateway: () => visits(gateway), Varnish: () => visits(varnish) };
  await inTurns(1, turns);
  const results = await inTurns(ROUNDS, turns);

  console.log(`A visit of ${PATHS.length} requests`);
  const rows = Object.entries(results).map(([name, { ms, bytes }]) => [
    name,
    {
      'CPU ms': rounded(ms),
      'gateway ÷ this': rounded(results.gateway.ms / ms),
      'kB of bodies': Math.round(bytes / 1000),
    },
  ]);
  console.table(Object.fromEntries(rows));
}

async function visits({ url, pids }: Server) {
  let bytes = 0;
  const before = cpuMicroseconds(pids);
  await inLanes(8, VISITS, async () => {
    const desktop = new Agent({ connections: 1 });
    for (const path of PATHS) {
      const body = await get(url + path, GZIP, desktop);
      bytes += body.length;
    }
    await desktop.close();
  });
  return { ms: (cpuMicroseconds(pids) - before) / VISITS / 1000, bytes: bytes / VISITS };
}
