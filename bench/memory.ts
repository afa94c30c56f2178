import { get, inLanes } from './support/load';
import { inFrontOf, runGateway, runStore } from './support/servers';
import { memoryDuring } from './support/usage';

const REQUESTS = 200_000;
const CACHE_MB = 128;

/** Every request is a miss: most for one item, and one in fifty for a page of 20. */
export async function run() {
  const store = await runStore();
  const cache = { ttl: '1h', memory: `${CACHE_MB}MB` };
  const gateway = await runGateway({ ...inFrontOf(store.url), cache });
  let calls = 0;

  const ask = async (n: number) => {
    await get(`${gateway.url}/v1/content/data?pagesize=${n % 50 === 0 ? 20 : 1}&unique=${n}`);
    calls += store.calls.splice(0).length;
  };
  const memory = await memoryDuring(gateway.pid, () => inLanes(16, REQUESTS, ask));

  console.log(`Resident MB, with cache.memory at ${CACHE_MB} MB`);
  console.table([{ requests: REQUESTS, 'backend calls': calls, ...memory }]);
}
