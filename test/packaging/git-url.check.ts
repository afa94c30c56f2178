import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { PROJECT_DIR } from '../support/processes';
import { scratchDir } from '../support/scratch';
import { serveWith, shell, testTheDemo } from './installed';

describe('the last commit, installed from a git URL', () => {
  testTheDemo(async () => {
    const folder = scratchDir();
    const commit = await shell('git rev-parse HEAD', PROJECT_DIR);
    const url = `git+${pathToFileURL(PROJECT_DIR)}#${commit}`;
    await shell(`npm init --yes && npm install '${url}'`, folder);
    return serveWith(join(folder, 'node_modules/.bin/ocs-gateway'), ['--demo']);
  });
});
