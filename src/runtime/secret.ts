import { randomBytes } from 'node:crypto';
import { link, mkdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { codeOf, messageOf, OperatorError } from '../core/errors';

/** The secret of a gateway whose configuration has none. It is made on first use. */
export async function secretIn(dataDir: string): Promise<string> {
  const path = join(dataDir, 'secret');
  try {
    await mkdir(dataDir, { recursive: true, mode: 0o700 });
    const text = await readFile(path, 'utf8').catch(async (error: unknown) => {
      if (codeOf(error) !== 'ENOENT') throw error;
      await create(path);
      return readFile(path, 'utf8');
    });
    if (text.trim() === '') throw new Error(`${path} is empty`);
    return text.trim();
  } catch (error) {
    throw new OperatorError(`Cannot use the data folder ${dataDir}: ${messageOf(error)}`);
  }
}

/** Of replicas that start together one wins, and none sees the file half written. */
async function create(path: string): Promise<void> {
  const draft = `${path}.${randomBytes(6).toString('hex')}`;
  await writeFile(draft, `${randomBytes(32).toString('base64url')}\n`, {
    mode: 0o600,
    flush: true,
  });
  try {
    await link(draft, path);
  } catch (error) {
    if (codeOf(error) !== 'EEXIST') throw error;
  } finally {
    await rm(draft);
  }
}
