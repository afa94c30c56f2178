import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stringify } from 'yaml';
import { scratchDir } from './scratch';

/** Saves a configuration in a new folder, which by default also gets its data. */
export function configFile(config: object | string) {
  const path = join(scratchDir(), 'gateway.yaml');
  const isWritten = typeof config === 'string' || Buffer.isBuffer(config);
  writeFileSync(path, isWritten ? config : stringify(config));
  return path;
}
