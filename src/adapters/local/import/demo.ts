import { join } from 'node:path';
import { OperatorError } from '../../../core/errors';
import type { Storage } from '../../../storage';
import { importFolder } from './folder';

const DEMO_FOLDER = join(__dirname, '../../../../config/demo');

/** Loads the sample content into a store that has none, and tells whether it did. */
export async function loadDemo(storage: Storage): Promise<boolean> {
  const anyItem = storage.db.selectFrom('content_items').select('id').limit(1);
  if (await anyItem.executeTakeFirst()) return false;

  const [problem] = (await importFolder(storage, DEMO_FOLDER)).problems;
  if (problem) throw new OperatorError(`Cannot load the demo's ${problem.what}: ${problem.why}`);
  return true;
}
