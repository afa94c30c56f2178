import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { run } from '../../support/processes';
import { type Requirement, root } from '../../support/requirements';
import { scratchDir } from '../../support/scratch';
import { eventually } from '../../support/servers';

export const localObs: Requirement[] = [
  root,
  {
    what: 'the Debian packages in .ci/packages/obs.txt',
    met: existsSync('/usr/lib/obs/server/bs_srcserver'),
  },
];

/** Starts a real OBS backend. After `stop`, `start` goes on with the same data and address. */
export async function startLocalObs() {
  const folder = scratchDir();
  let port = 0;

  async function script(...args: string[]) {
    const { status, stderr } = await run('bash', [join(__dirname, 'local-obs'), ...args]);
    if (status !== 0) throw new Error(stderr);
  }
  const start = () => script('start', folder, String(port));

  // It needs three ports in a row, below those that the system hands out.
  await eventually(() => {
    port = 20_000 + 3 * Math.floor(Math.random() * 3000);
    return start();
  }, 5000);
  return { url: `http://127.0.0.1:${port}`, start, stop: () => script('stop', folder) };
}
