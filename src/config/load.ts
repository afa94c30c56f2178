import { dirname, resolve } from 'node:path';
import { OperatorError } from '../core/errors';
import { type Config, readConfig } from './config';
import { upstreamLayout } from './providers';
import { type KeyPath, nameOf, type Source, valueAt } from './source';
import { baseUrl, pathFrom } from './values';
import { readYamlSource } from './yaml-file';

/** The settings that have a variable, by the name of their flag. */
export const OVERRIDES = {
  host: ['server', 'host'],
  port: ['server', 'port'],
  publicUrl: ['server', 'publicUrl'],
  trustProxy: ['server', 'trustProxy'],
  dataDir: ['dataDir'],
  secret: ['secret'],
  database: ['database'],
  redis: ['cache', 'redis'],
  logLevel: ['log', 'level'],
} as const;

type FlagName = keyof typeof OVERRIDES | 'config' | 'upstream';
export type ConfigFlags = Partial<Record<FlagName, string>>;

interface Given {
  value: string;
  /** The flag or variable. */
  origin: string;
}

/** In order of precedence: flag, `OCS_GATEWAY_*` variable, file, default. */
export async function loadConfig(flags: ConfigFlags, environment = process.env): Promise<Config> {
  const given = (name: FlagName): Given | undefined => lookUp(name, flags, environment);
  const path = given('config')?.value;
  const file: Source =
    path === undefined
      ? { data: {}, locate: () => undefined }
      : await readYamlSource(path, environment);

  let { data } = file;
  const origins = new Map<string, string>();
  for (const [name, keys] of Object.entries(OVERRIDES)) {
    const override = given(name as FlagName);
    if (!override) continue;
    data = withValue(
      data,
      keys,
      name === 'dataDir' ? pathFrom('.', override.value) : override.value,
    );
    origins.set(nameOf(keys), override.origin);
  }
  const upstream = given('upstream');
  if (upstream) data = withUpstream(data, upstream);

  const locate = (keys: KeyPath): string | undefined =>
    origins.get(nameOf(keys)) ?? file.locate(keys);
  return readConfig({ data, locate }, { baseDir: path && dirname(resolve(path)) });
}

function lookUp(
  name: FlagName,
  flags: ConfigFlags,
  environment: NodeJS.ProcessEnv,
): Given | undefined {
  const words = name.split(/(?=[A-Z])/);
  const flag = flags[name];
  if (flag !== undefined) return { value: flag, origin: `--${words.join('-').toLowerCase()}` };

  const origin = `OCS_GATEWAY_${words.join('_').toUpperCase()}`;
  const value = environment[origin];
  return value ? { value, origin } : undefined;
}

/** Leaves what is no mapping as it is, for the schema to report. */
function withValue(data: unknown = {}, [key, ...rest]: KeyPath, value: unknown): unknown {
  if (key === undefined) return value;
  if (typeof data !== 'object' || Array.isArray(data)) return data;
  return { ...data, [key]: withValue(valueAt(data, [key]), rest, value) };
}

function withUpstream(data: unknown, { value, origin }: Given): unknown {
  const url = baseUrl.safeParse(value);
  if (!url.success) throw new OperatorError(`${origin} ${url.error.issues[0]?.message ?? ''}.`);
  const { backends, providers } = upstreamLayout(url.data);
  return withValue(withValue(data, ['backends'], backends), ['providers'], providers);
}
