import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { configFile } from '../support/config-file';
import { PROJECT_DIR, runCli } from '../support/processes';

const ADAPTER = `{
  options: { wait: option.duration.default(5), tags: option.list.optional(), size: option.count },
  create: (options) => ({
    services: { knowledgebase: { get() {} } },
    diagnose: async () => [{ level: 'ok', message: JSON.stringify(options) }],
  }),
}`;

const GATEWAY = JSON.stringify(join(PROJECT_DIR, 'dist/index.js'));
const AS_ESM = `import { option } from ${GATEWAY}; export default ${ADAPTER}`;
const REQUIRE = `const { option } = require(${GATEWAY});`;

/** Runs `check` on a backend with these keys, beside these files. */
function check(keys: object, files: Record<string, string>) {
  const config = configFile({
    server: { port: 0 },
    backends: { mine: keys },
    providers: [{ id: 'main', listed: false, services: { knowledgebase: 'mine' } }],
  });
  for (const [name, text] of Object.entries(files)) {
    const path = join(dirname(config), name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  }
  return runCli(['check', '--config', config]);
}

test.each([
  ['mine.mjs', AS_ESM],
  ['mine.cjs', `${REQUIRE} module.exports = ${ADAPTER}`],
  ['compiled.cjs', `${REQUIRE} exports.__esModule = true; exports.default = ${ADAPTER}`],
])('the adapter in %s gets its options', async (name, text) => {
  const { status, stdout } = await check({ module: `./${name}`, size: 3 }, { [name]: text });
  expect(stdout).toContain('{"wait":5,"size":3}');
  expect(status).toBe(0);
});

test.each([
  ['./mine.mjs', { 'mine.mjs': AS_ESM }, 'backends.mine.size is missing.'],
  ['absent', {}, 'Cannot find absent from'],
  ['./mine.mjs', { 'mine.mjs': 'throw new Error("Oops")' }, 'fails to load: Oops'],
  ['./mine.mjs', { 'mine.mjs': 'export const a = 1' }, 'has no adapter as its default export'],
  [
    './mine.mjs',
    { 'mine.mjs': 'export default { options: { url: String }, create() {} }' },
    "has options that are not made with ocs-gateway's option",
  ],
  [
    'mine',
    { 'node_modules/mine/package.json': '{ "exports": { "import": "./index.js" } }' },
    'needs a "default" entry in the exports',
  ],
])('a mistake with module %s is named (%#)', async (module, files, message) => {
  const { status, stderr } = await check({ module }, files);
  expect(stderr).toContain(message);
  expect(stderr).toMatch(/^\S+, line \d+: .*\n$/);
  expect(status).toBe(1);
});
