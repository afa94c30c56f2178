import { join } from 'node:path';
import { type Dispatcher, request } from 'undici';
import { run } from '../../test/support/processes';
import type { Server } from './servers';
import { cpuMicroseconds } from './usage';

export const CONNECTIONS = 32;

/** What Qt sends, and so KNewStuff. */
export const GZIP = { 'accept-encoding': 'gzip, deflate' };

type Headers = Record<string, string>;

/** Asks for one path as fast as it is answered. `cpu` is in µs a request, `p99` in ms. */
export async function load(server: Server, path: string, headers: Headers, seconds: number) {
  const cpuBefore = cpuMicroseconds(server.pids);
  const { stdout, stderr } = await run('wrk', [
    ...['-t1', `-c${CONNECTIONS}`, `-d${seconds}s`, '-s', join(__dirname, 'report.lua')],
    ...Object.entries(headers).flatMap(([name, value]) => ['-H', `${name}: ${value}`]),
    server.url + path,
  ]);
  const cpu = cpuMicroseconds(server.pids) - cpuBefore;

  const figures = /^\{.*/m.exec(stdout)?.[0];
  if (!figures) throw new Error(`wrk failed: ${stderr}`);
  const { requests, microseconds, p99, failed } = JSON.parse(figures);
  if (failed > 0) throw new Error(`${failed} requests to ${server.url} failed.`);
  return { cpu: cpu / requests, perSecond: (requests / microseconds) * 1e6, p99: p99 / 1000 };
}

/** Gives the body as it came, and throws for anything but HTTP 200. */
export async function get(url: string, headers: Headers = GZIP, dispatcher?: Dispatcher) {
  const reply = await request(url, { headers, dispatcher });
  const bytes = Buffer.from(await reply.body.arrayBuffer());
  if (reply.statusCode !== 200) throw new Error(`${url} gave HTTP ${reply.statusCode}.`);
  return bytes;
}

/** Does `count` pieces of work, `lanes` at a time. */
export async function inLanes(lanes: number, count: number, work: (n: number) => Promise<unknown>) {
  let next = 0;
  const lane = async () => {
    while (next < count) await work(next++);
  };
  await Promise.all(Array.from({ length: lanes }, lane));
}
