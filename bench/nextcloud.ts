import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Client } from 'undici';
import { basic, OcsClient } from '../test/support/client';
import { spawnGateway } from '../test/support/processes';

const READS = ['cloud/user', 'cloud/capabilities', 'cloud/users'];
const AT_LEAST_TIMES_AS_FAST = 10;
const ROUNDS = 5;
const READS_IN_A_ROUND = 20;

/** Milliseconds for each of a run of equal reads, made one after another on one connection. */
async function time(address: string, read: string, headers: Record<string, string>) {
  const url = new URL(`${address}/ocs/v2.php/${read}?format=json`);
  const client = new Client(url.origin);
  const times = [];
  for (let count = 0; count < READS_IN_A_ROUND; count++) {
    const start = performance.now();
    const reply = await client.request({ method: 'GET', path: url.pathname + url.search, headers });
    await reply.body.text();
    times.push(performance.now() - start);
    if (reply.statusCode !== 200) throw new Error(`${url} gave HTTP ${reply.statusCode}.`);
  }
  await client.close();
  return times;
}

function mean(times: number[]) {
  return times.reduce((sum, each) => sum + each) / times.length;
}

/** The gateway's first read, which finds its cache empty, counts too. */
async function compare(nextcloud: string, gateway: string, headers: Record<string, string>) {
  const rows = [];
  for (const read of READS) {
    const straight = [];
    const through = [];
    for (let round = 0; round < ROUNDS; round++) {
      straight.push(...(await time(nextcloud, read, headers)));
      through.push(...(await time(gateway, read, headers)));
    }
    rows.push({
      read,
      'Nextcloud, mean ms': Number(mean(straight).toFixed(1)),
      'gateway, mean ms': Number(mean(through).toFixed(2)),
      'times as fast': Math.floor(mean(straight) / mean(through)),
    });
  }
  return rows;
}

export async function run() {
  const url = process.env.OCS_TEST_NEXTCLOUD_URL?.replace(/\/$/, '');
  if (!url) return console.log('Skipped: needs OCS_TEST_NEXTCLOUD_URL to be set.');

  const vendor = { 'ocs-apirequest': 'true' };
  const core = new OcsClient(`${url}/ocs/v2.php/core/`, vendor);
  const password = process.env.OCS_TEST_NEXTCLOUD_PASSWORD ?? 'admin-pass-0001';
  const { data, message } = await core.as('admin', password).get('getapppassword');
  if (!data.apppassword) throw new Error(`Nextcloud made no app password: ${message}`);
  const headers = { ...vendor, authorization: basic('admin', data.apppassword) };

  const folder = mkdtempSync(join(tmpdir(), 'ocs-bench-'));
  const config = join(folder, 'config.yaml');
  const backends = { cloud: { type: 'nextcloud', url } };
  const providers = [{ id: 'team', auth: 'cloud', services: { provisioning: 'cloud' } }];
  writeFileSync(config, JSON.stringify({ backends, providers }));

  const gateway = await spawnGateway(['--config', config, '--data-dir', folder]);
  try {
    const rows = await compare(url, gateway.url, headers);
    console.table(rows);
    if (rows.some((row) => row['times as fast'] < AT_LEAST_TIMES_AS_FAST)) {
      throw new Error(
        `A read was not ${AT_LEAST_TIMES_AS_FAST} times as fast through the gateway.`,
      );
    }
  } finally {
    await gateway.stop();
    await core.with(headers).delete('apppassword');
    rmSync(folder, { recursive: true });
  }
}
