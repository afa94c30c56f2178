import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { surfacesAt } from '../support/client';
import { kns, probes } from '../support/probes';
import { addressOf, PROJECT_DIR, run, start } from '../support/processes';
import { describeWith } from '../support/requirements';
import { scratchDir } from '../support/scratch';

export const INSTALL_TIMEOUT_MS = 600_000;

/** `npm run` lends the checkout's programs, which would hide a missing dependency. */
export const OUTSIDE_ENV = {
  PATH: String(process.env.PATH)
    .split(delimiter)
    .filter((folder) => !folder.includes('node_modules'))
    .join(delimiter),
  npm_config_prefer_offline: 'true',
};

/** Runs a shell command that must succeed, and gives what it printed. */
export async function shell(command: string, cwd: string, env = {}) {
  const { status, stdout, stderr } = await run('sh', ['-ec', command], {
    cwd,
    env: { ...OUTSIDE_ENV, ...env },
  });
  if (status !== 0) throw new Error(`"${command}" ended with ${status}:\n${stdout}${stderr}`);
  return stdout.trim();
}

/** Starts an installed `ocs-gateway serve` in an empty folder, on a free port. */
export async function serveWith(command: string, args: string[]) {
  const options = { cwd: scratchDir(), env: OUTSIDE_ENV };
  const server = start(command, ['serve', '--port', '0', ...args], options);
  return { ...server, url: await addressOf(server) };
}

/** The main job, on the gateway with the demo that `install` leaves running. */
export function testTheDemo(install: () => ReturnType<typeof serveWith>) {
  const wallpaper = readFileSync(join(PROJECT_DIR, 'config/demo/Wallpapers/blue-sky/blue-sky.svg'));
  let gateway: Awaited<ReturnType<typeof install>>;

  beforeAll(async () => void (gateway = await install()), INSTALL_TIMEOUT_MS);
  afterAll(() => gateway?.stop('SIGKILL'));

  async function findWallpaper() {
    const { data } = await surfacesAt(gateway.url).v1.get('content/data', { search: 'blue sky' });
    return data.find(({ name }) => name === 'Blue Sky');
  }

  test('it serves the page, a download and a preview', async () => {
    const item = await findWallpaper();
    const download = await fetch(item.downloadlink1);

    expect(Buffer.from(await download.arrayBuffer())).toEqual(wallpaper);
    expect((await fetch(item.smallpreviewpic1)).headers.get('content-type')).toMatch(/^image\//);
    expect((await fetch(gateway.url)).status).toBe(200);
  });

  describeWith(probes, 'KNewStuff', () => {
    test('installs an add-on', async () => {
      const keys = { id: (await findWallpaper()).id, from: 'list' };
      const providers = `${gateway.url}/providers.xml`;
      const reply = await kns(providers, 'Wallpapers', 'install', keys, { home: scratchDir() });

      const sha256 = createHash('sha256').update(wallpaper).digest('hex');
      expect(reply.data).toMatchObject({ status: 'Installed', installedFiles: [{ sha256 }] });
    });
  });

  test('it stops cleanly', async () => {
    expect(await gateway.stop('SIGTERM')).toMatchObject({ status: 0, stderr: '' });
  });
}
