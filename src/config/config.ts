import type { Adapter } from '../adapters/adapter';
import { ADAPTERS } from '../adapters/registry';
import { type BackendConfig, readBackend } from './backends';
import { checkProviders, embeddedLayout } from './providers';
import { type ProviderSettings, type Settings, settingsSchema } from './schema';
import { Mistakes, type Source } from './source';
import { pathFrom } from './values';

/** A valid configuration, with its defaults filled in and its paths absolute. */
export interface Config extends Omit<Settings, 'backends' | 'providers'> {
  backends: BackendConfig[];
  providers: ProviderSettings[];
  /** Where a key was written, for messages. */
  locate: Source['locate'];
}

export interface ConfigOptions {
  /** What relative paths start from. */
  baseDir?: string;
  /** Further types of backend. */
  adapters?: Readonly<Record<string, Adapter>>;
}

/** Throws an `OperatorError` that names each mistake. */
export async function readConfig(source: Source, options: ConfigOptions = {}): Promise<Config> {
  const { baseDir = process.cwd() } = options;
  const mistakes = new Mistakes(source);
  const settings = mistakes.parse(settingsSchema, source.data);
  if (!settings) throw mistakes.toError();

  const { backends: entries = {}, providers = [] } =
    (settings.backends ?? settings.providers) ? settings : embeddedLayout();
  if (providers.length === 0) mistakes.add(['backends'], 'providers is missing.');
  checkProviders({ backends: entries, providers }, mistakes);
  if (settings.metrics === 'operator' && !settings.operator.password) {
    mistakes.add(['metrics'], 'metrics: operator needs operator.password.');
  }

  const adapters = { ...ADAPTERS };
  for (const [type, adapter] of Object.entries(options.adapters ?? {})) {
    adapters[type] = () => adapter;
  }
  const reading = { adapters, baseDir, mistakes };
  const backends: BackendConfig[] = [];
  for (const [name, entry] of Object.entries(entries)) {
    const backend = await readBackend(name, entry, reading);
    if (backend) backends.push(backend);
  }
  checkRealms(backends, entries, mistakes);
  if (!mistakes.isEmpty) throw mistakes.toError();

  const { tls } = settings.server;
  return {
    ...settings,
    server: {
      ...settings.server,
      tls: tls && { cert: pathFrom(baseDir, tls.cert), key: pathFrom(baseDir, tls.key) },
    },
    dataDir: pathFrom(baseDir, settings.dataDir),
    backends,
    providers,
    locate: source.locate,
  };
}

/** A remote backend's users must never pass for the embedded accounts by an accident of naming. */
function checkRealms(
  backends: readonly BackendConfig[],
  entries: NonNullable<Settings['backends']>,
  mistakes: Mistakes,
): void {
  const embeddedRealms = backends
    .filter(({ adapter }) => adapter.embedded)
    .map(({ realm }) => realm);
  for (const { name, adapter, realm } of backends) {
    if (adapter.embedded || entries[name]?.realm || !embeddedRealms.includes(realm)) continue;
    mistakes.add(
      ['backends', name],
      `The users of the backend ${name} would share their data with the embedded accounts. Rename it, or give it a realm.`,
    );
  }
}
