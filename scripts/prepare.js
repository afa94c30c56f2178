// npm runs this after `npm ci`, before `npm pack`, and when it installs from a git URL.
const { spawnSync } = require('node:child_process');
const { existsSync } = require('node:fs');

const NO_COMPILER = `
ocs-gateway cannot be compiled, since npm has not installed TypeScript.
In a checkout, run "npm ci" first.
From a git URL, npm cannot build for a global install. Take two steps:
  npm pack GIT_URL
  npm install --global ./ocs-gateway-*.tgz`;

if (existsSync('node_modules/typescript')) {
  const build = spawnSync('npm run --silent compile', { shell: true, stdio: 'inherit' });
  process.exitCode = build.status ?? 1;
} else if (!existsSync('dist/cli/main.js')) {
  console.error(NO_COMPILER);
  process.exitCode = 1;
}
