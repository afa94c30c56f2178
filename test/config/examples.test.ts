import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { loadConfig } from '../../src/config/load';
import { openFoundation } from '../../src/runtime/foundation';
import { createLog } from '../../src/runtime/log';
import { mount } from '../../src/runtime/mount';
import { PROJECT_DIR } from '../support/processes';
import { scratchDir } from '../support/scratch';

const examples = readdirSync(join(PROJECT_DIR, 'config')).filter((name) => name.endsWith('.yaml'));

test.each(examples)('config/%s is valid, and its backends have its services', async (name) => {
  const flags = { config: join(PROJECT_DIR, 'config', name), dataDir: scratchDir() };
  const config = await loadConfig(flags, {});
  // The examples name real hosts, which a test must never reach.
  for (const { options } of config.backends) options.url &&= 'http://127.0.0.1:1/';

  const base = await openFoundation(config, createLog('silent', process.stderr));
  try {
    const { providers, close } = await mount(base);
    await close();
    expect(providers).not.toEqual([]);
  } finally {
    await base.close();
  }
});
