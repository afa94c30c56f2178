import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { surfacesAt } from '../support/client';
import { PROJECT_DIR } from '../support/processes';
import { scratchDir } from '../support/scratch';
import { listen } from '../support/servers';
import { INSTALL_TIMEOUT_MS, serveWith, shell, testTheDemo } from './installed';

const prefix = scratchDir();
const command = join(prefix, 'bin/ocs-gateway');
let tarball: string;

beforeAll(async () => {
  const name = await shell(`npm pack --silent --pack-destination '${prefix}'`, PROJECT_DIR);
  tarball = join(prefix, name);
  await shell(`npm install --global --prefix . '${tarball}'`, prefix);
}, INSTALL_TIMEOUT_MS);

describe('the tarball, installed globally', () => {
  test('holds the product alone', async () => {
    const paths = (await shell(`tar -tzf '${tarball}'`, prefix)).split('\n');
    const wanted =
      /^package\/(dist\/.*\.(js|d\.ts)|(config|deploy|docs)\/.*|package\.json|LICENSE|README\.md)$/;
    const isPrivate = (path: string) => /\/(data\/|\.env$)/.test(path);
    expect(paths.filter((path) => !wanted.test(path) || isPrivate(path))).toEqual([]);
  });

  testTheDemo(() => serveWith(command, ['--demo']));
});

describe('the example adapter', () => {
  const folder = scratchDir();

  beforeAll(async () => {
    cpSync(join(PROJECT_DIR, 'examples/faq-adapter'), folder, {
      recursive: true,
      filter: (path) => !['node_modules', 'dist', 'package-lock.json'].includes(basename(path)),
    });
    await shell(`npm install --no-save '${tarball}' && npm run build`, folder);
  }, INSTALL_TIMEOUT_MS);

  test('passes its own tests, which embed the gateway', async () => {
    expect(await shell('npm test', folder)).toMatch(/ pass 3$/m);
  });

  test('is loaded by name, and works with its own copy of the package', async () => {
    const site = await listen((_request, response) =>
      response.end(readFileSync(join(folder, 'site/faq.json'))),
    );
    const config = join(folder, 'gateway.yaml');
    const settings = readFileSync(config, 'utf8')
      .replace('./dist/index.js', 'ocs-gateway-faq')
      .replace('http://127.0.0.1:8000', site.url);
    writeFileSync(config, settings);

    const gateway = await serveWith(command, ['--config', config]);
    try {
      const { v1 } = surfacesAt(gateway.url);
      expect(await v1.get('knowledgebase/data')).toMatchObject({ code: 100, total: 3 });
      expect(await v1.get('knowledgebase/data/9')).toMatchObject({ code: 101 });
    } finally {
      await gateway.stop('SIGKILL');
      await site.close();
    }
  });
});
