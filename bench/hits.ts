import { gunzipSync } from 'node:zlib';
import { basic } from '../test/support/client';
import { inTurns, rounded } from './support/figures';
import { CONNECTIONS, get, GZIP, inLanes, load } from './support/load';
import { runBare, runNginx, runVarnish } from './support/peers';
import { has, inFrontOf, runGateway, runRedis, runStore, type Server } from './support/servers';

const ROUNDS = 11;
const SECONDS = 1;
const LOGIN = { ...GZIP, authorization: basic('ann', 'secret-of-ann') };

const listingOf = (size: number) => `/store/ocs/v1/content/data?pagesize=${size}&sortmode=new`;

/** Server CPU for a cached, gzipped listing. Every server sends the same body. */
export async function run() {
  if (!has('wrk', 'redis-server')) return;
  const store = await runStore();
  const gateway = await runGateway(inFrontOf(store.url), await runRedis());
  // A gateway that has only ever seen hits would be faster than one in service.
  await inLanes(4, 500, (n) => get(`${gateway.url}/v1/content/data?pagesize=2&unique=${n}`));
  const replies = new Map<string, Buffer>();
  for (const path of [100, 20].map(listingOf)) replies.set(path, await get(gateway.url + path));

  const bare = await runBare(replies);
  const varnish = has('varnishd') ? await runVarnish(bare.url) : undefined;
  const nginx = has('nginx') ? await runNginx(bare.url) : undefined;

  for (const [path, body] of replies) {
    const contenders: [string, Server | undefined, typeof GZIP][] = [
      ['gateway', gateway, GZIP],
      ['gateway, logged in', gateway, LOGIN],
      ['bare node:http', bare, GZIP],
      ['Varnish', varnish, GZIP],
      ['nginx', nginx, GZIP],
    ];
    const turns: Record<string, () => ReturnType<typeof load>> = {};
    for (const [name, server, headers] of contenders) {
      if (!server) continue;
      const sent = await get(server.url + path, headers);
      if (!sent.equals(body)) throw new Error(`${name} sends another body.`);
      turns[name] = () => load(server, path, headers, SECONDS);
      await load(server, path, headers, 1);
    }
    print(path, body, await inTurns(ROUNDS, turns));
  }
}

function print(
  path: string,
  body: Buffer,
  results: Record<string, Awaited<ReturnType<typeof load>>>,
) {
  const [plain, gzipped] = [gunzipSync(body), body].map(({ length }) => Math.round(length / 1000));
  console.log(`${path}: ${plain} kB of XML, ${gzipped} kB gzipped`);
  console.log(`Medians of ${ROUNDS} turns of ${SECONDS} s on ${CONNECTIONS} connections`);
  const rows = Object.entries(results).map(([name, { cpu, perSecond, p99 }]) => [
    name,
    {
      'CPU µs': rounded(cpu, 1),
      'gateway ÷ this': rounded(results.gateway.cpu / cpu),
      'requests/s': Math.round(perSecond),
      'p99 ms': rounded(p99),
    },
  ]);
  console.table(Object.fromEntries(rows));
}
