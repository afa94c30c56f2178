import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const folders: string[] = [];

/** A new empty folder that is removed when the test file ends. */
export function scratchDir() {
  const folder = mkdtempSync(join(tmpdir(), 'ocs-test-'));
  folders.push(folder);
  return folder;
}

export function removeScratchDirs() {
  for (const folder of folders.splice(0)) {
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}
