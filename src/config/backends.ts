import { X509Certificate } from 'node:crypto';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { z } from 'zod';
import type { Adapter } from '../adapters/adapter';
import type { AdapterLoaders } from '../adapters/registry';
import { codeOf, messageOf } from '../core/errors';
import { commonBackendKeys } from './schema';
import { hintFor, type Mistakes, nameOf } from './source';
import { readTextFile } from './text-file';
import { pathFrom } from './values';

/** The realm of the embedded store's own accounts, whatever its backend is named. */
export const EMBEDDED_REALM = 'local';

const MAX_REMOTE_CALLS = 256;
const MAX_EMBEDDED_CALLS = 4096;

export interface BackendConfig {
  name: string;
  type: string;
  adapter: Adapter;
  /** The adapter's own keys. */
  options: Record<string, unknown>;
  timeoutMs: number;
  maxCalls: number;
  /** In PEM. */
  ca: string | undefined;
  forwardCredentials: boolean;
  trustsProxy: boolean;
  realm: string;
}

export interface BackendReading {
  adapters: AdapterLoaders;
  /** What paths and module names are relative to. */
  baseDir: string;
  mistakes: Mistakes;
}

/** Validates one entry under `backends`. Gives `undefined` once it has noted a mistake. */
export async function readBackend(
  name: string,
  entry: Record<string, unknown>,
  reading: BackendReading,
): Promise<BackendConfig | undefined> {
  const { mistakes, baseDir } = reading;
  const noteAt = (key: string) => (error: unknown) => {
    const path = ['backends', name, key];
    mistakes.add(path, `${nameOf(path)}: ${messageOf(error)}`);
    return undefined;
  };

  const adapter = await adapterFor(entry, reading).catch(noteAt(entry.module ? 'module' : 'type'));
  if (!adapter) return undefined;
  const schema = z.strictObject({ ...adapter.options, ...commonBackendKeys });
  const parsed = mistakes.parse(schema, entry, ['backends', name]);
  if (!parsed) return undefined;

  const {
    type,
    module,
    timeout,
    maxCalls,
    ca,
    forwardCredentials,
    trustsProxy,
    realm,
    ...options
  } = parsed;
  return {
    name,
    type: module ?? String(type),
    adapter,
    options,
    timeoutMs: timeout,
    maxCalls: maxCalls ?? (adapter.embedded ? MAX_EMBEDDED_CALLS : MAX_REMOTE_CALLS),
    ca: ca && (await readAuthority(pathFrom(baseDir, ca)).catch(noteAt('ca'))),
    forwardCredentials,
    trustsProxy,
    realm: realm ?? (adapter.embedded ? EMBEDDED_REALM : name),
  };
}

async function adapterFor(
  { type, module }: Record<string, unknown>,
  { adapters, baseDir }: BackendReading,
): Promise<Adapter> {
  if (module !== undefined && type !== undefined) throw new Error('Give type or module, not both.');
  if (typeof module === 'string') return importAdapter(module, baseDir);

  const types = Object.keys(adapters);
  if (typeof type !== 'string') throw new Error(`It is missing. Choose from ${types.join(', ')}.`);
  const load = types.includes(type) ? adapters[type] : undefined;
  if (!load) throw new Error(`There is no type ${type}. ${hintFor(type, types)}`);
  return load();
}

async function importAdapter(specifier: string, baseDir: string): Promise<Adapter> {
  const url = pathToFileURL(resolveModule(specifier, baseDir)).href;
  const loaded = (await import(url).catch((error: unknown) => {
    throw new Error(`${specifier} fails to load: ${messageOf(error)}`);
  })) as { default?: { default?: unknown } };

  // The default export of compiled CommonJS lies one level deeper.
  const adapter = [loaded.default, loaded.default?.default].find(isAdapter);
  if (!adapter) throw new Error(`${specifier} has no adapter as its default export.`);
  if (!Object.values(adapter.options).every((each) => each instanceof z.ZodType)) {
    throw new Error(`${specifier} has options that are not made with ocs-gateway's option.`);
  }
  return adapter;
}

/** Looks beside the configuration, then beside this package. */
function resolveModule(specifier: string, baseDir: string): string {
  const importers = [join(baseDir, 'config'), ...(specifier.startsWith('.') ? [] : [__filename])];
  for (const importer of importers) {
    try {
      return createRequire(importer).resolve(specifier);
    } catch (error) {
      if (codeOf(error) !== 'ERR_PACKAGE_PATH_NOT_EXPORTED') continue;
      throw new Error(`${specifier} needs a "default" entry in the exports of its package.json.`);
    }
  }
  throw new Error(`Cannot find ${specifier} from ${baseDir}. Install it there, or give its path.`);
}

function isAdapter(value: unknown): value is Adapter {
  const { create, options } = Object(value) as Partial<Adapter>;
  return typeof create === 'function' && Object(options) === options;
}

async function readAuthority(path: string): Promise<string> {
  const pem = await readTextFile(path);
  try {
    new X509Certificate(pem);
  } catch {
    throw new Error(`${path} holds no certificate in PEM.`);
  }
  return pem;
}
