import type { Readable } from 'node:stream';
import { childOf, childrenOf } from '../../../core/xml/read';
import { type ObsApi, Refusal, unlessAbsent } from './api';
import type { Build } from './packages';

export interface LogTail {
  text: string;
  /** The bytes before `text`, which were never fetched. */
  skipped: number;
}

export interface Binary {
  name: string;
  size: number;
}

/** The last `maxBytes` of the log as it stands, or nothing before the build has begun. */
export async function readLogTail(
  obs: ObsApi,
  build: Build,
  maxBytes: number,
): Promise<LogTail | undefined> {
  const read = (): Promise<LogTail | undefined> =>
    readRange(obs, build, maxBytes).catch(unlessAbsent);
  try {
    return await read();
  } catch (error) {
    // The range is refused when the log has just moved from the worker, or begun anew.
    if (error instanceof Refusal && error.httpStatus === 400) return read();
    throw error;
  }
}

export async function listBinaries(obs: ObsApi, build: Build): Promise<Binary[]> {
  const list = await obs.xml({ path: pathOf(build) }, 'binarylist');
  return childrenOf(list, 'binary').map(({ attributes }) => ({
    name: attributes.filename ?? '',
    size: Number(attributes.size),
  }));
}

export function openBinary(obs: ObsApi, build: Build, { name }: Binary): Promise<Readable> {
  return obs.stream({ path: pathOf(build, name) });
}

/** Stops a build that a worker has. It does nothing to one that waits, and keeps the log. */
export async function abortBuild(obs: ObsApi, build: Build): Promise<void> {
  const query = { cmd: 'abortbuild', package: build.obs_package };
  await obs.xml({ method: 'POST', path: ['build', build.obs_project], query }, 'status');
}

function pathOf(build: Build, ...rest: string[]): string[] {
  return ['build', build.obs_project, build.repository, build.arch, build.obs_package, ...rest];
}

async function readRange(obs: ObsApi, build: Build, maxBytes: number): Promise<LogTail> {
  const path = pathOf(build, '_log');
  const listing = await obs.xml({ path, query: { view: 'entry' } }, 'directory');
  const size = Number(childOf(listing, 'entry')?.attributes.size ?? 0);
  if (!(size > 0)) return { text: '', skipped: 0 };

  // Without an end, OBS may wait for the build to write more, even with `nostream`.
  const start = Math.max(size - maxBytes, 0);
  const bytes = await obs.bytes({ path, query: { nostream: 1, start, end: size } });
  const cutLine = start > 0 ? bytes.subarray(0, 4096).indexOf('\n') + 1 : 0;
  return { text: bytes.toString('utf8', cutLine), skipped: start + cutLine };
}
