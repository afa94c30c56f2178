import { XMLBuilder, XMLParser } from 'fast-xml-parser';
import { gzipSync } from 'node:zlib';
import { inTurns, rounded } from './support/figures';
import { get, GZIP, inLanes, load } from './support/load';
import { has, inFrontOf, runGateway, runRedis, runStore, type Server } from './support/servers';
import { cpuMicroseconds } from './support/usage';

const LISTING = 'content/data?pagesize=100';
const ROUNDS = 5;
const IN_A_ROUND = 60;
const SECONDS = 4;

const LOSSLESS = { ignoreAttributes: false, parseTagValue: false, trimValues: false };

let unique = 0;

/** An unknown parameter is passed on to the store, so each value of it is a miss. */
function miss(gateway: Server) {
  return get(`${gateway.url}/v1/${LISTING}&unique=${unique++}`);
}

export async function run() {
  if (!has('wrk', 'redis-server')) return;
  const store = await runStore();
  const document = await get(store.url + LISTING);
  const gateway = await runGateway(inFrontOf(store.url), await runRedis());

  unique = 0;
  await inLanes(1, IN_A_ROUND, () => miss(gateway));
  await compareCpu(gateway, document);
  if (store.count('content/data') !== unique + 1) throw new Error('Not every request was a miss.');
  await compareLatency(gateway);
}

async function compareCpu(gateway: Server, document: Buffer) {
  const convert = async () => {
    const tree = new XMLParser(LOSSLESS).parse(document.toString());
    gzipSync(new XMLBuilder(LOSSLESS).build(tree));
  };
  const cpuOf = (pids: number[], work: () => Promise<unknown>) => async () => {
    const before = cpuMicroseconds(pids);
    await inLanes(1, IN_A_ROUND, work);
    return { ms: (cpuMicroseconds(pids) - before) / IN_A_ROUND / 1000 };
  };
  await inLanes(1, IN_A_ROUND, convert);
  const { missed, alone } = await inTurns(ROUNDS, {
    missed: cpuOf(gateway.pids, () => miss(gateway)),
    alone: cpuOf([process.pid], convert),
  });

  console.log(`CPU ms for 100 items, ${Math.round(document.length / 1000)} kB from the store`);
  console.table([
    {
      'a miss, with Redis': rounded(missed.ms),
      'fast-xml-parser and gzip alone': rounded(alone.ms),
      ratio: rounded(missed.ms / alone.ms),
    },
  ]);
}

async function compareLatency(gateway: Server) {
  const hits = () => load(gateway, `/v1/${LISTING}`, GZIP, SECONDS);
  const hitsAmongMisses = async () => {
    const misses: Promise<unknown>[] = [];
    const timer = setInterval(() => misses.push(miss(gateway)), 100);
    const result = await hits().finally(() => clearInterval(timer));
    await Promise.all(misses);
    return result;
  };
  await hits();
  const { quiet, busy } = await inTurns(ROUNDS, { quiet: hits, busy: hitsAmongMisses });

  console.log('p99 of hits, in ms');
  console.table([
    {
      'no misses': rounded(quiet.p99),
      '10 misses a second': rounded(busy.p99),
      ratio: rounded(busy.p99 / quiet.p99),
    },
  ]);
}
