import type { Logger } from 'pino';
import type { z } from 'zod';
import type { Backend } from '../core/backend';
import type { Secrets } from '../core/secrets';
import type { ContentService } from '../core/services/content/port';
import type { ServiceName } from '../core/services/ports';
import type { Topic } from '../core/topics';
import type { Storage } from '../storage';
import type { BackendHttp } from './shared/http';

/** A type of backend. */
export interface Adapter<Options extends z.ZodRawShape = z.ZodRawShape> {
  /** The keys of its entry under `backends`, besides those that every backend has. */
  options: Options;
  /** Its data is the gateway's own store, which all backends of this type share. */
  embedded?: true;
  /** Must not call the backend: the gateway starts while that is down. */
  create(options: OptionsOf<Options>, context: AdapterContext): Backend | Promise<Backend>;
}

export type OptionsOf<Options extends z.ZodRawShape> = z.output<z.ZodObject<Options>>;

export function defineAdapter<Options extends z.ZodRawShape>(
  adapter: Adapter<Options>,
): Adapter<Options> {
  return adapter;
}

/** What the gateway lends to an adapter. */
export interface AdapterContext {
  /** The backend's name in the configuration. */
  name: string;
  /** The realm of the users whose logins this backend checks. */
  realm: string;
  /** The realms of all backends in the configuration. */
  configuredRealms: readonly string[];
  /** `server.publicUrl`, ending in a slash, where it is set. */
  publicUrl?: string;
  dataDir: string;
  /** The operator says that the backend takes a caller's address from the gateway. */
  trustsProxy: boolean;
  log: Logger;
  http: BackendHttp;
  secrets: Secrets;
  /** Opens the gateway's own database and files, once for all backends. */
  storage: () => Promise<Storage>;
  /**
   * Keeps JSON data that several requests need, such as one page of the backend's own size. Equal
   * loads in flight are made once, a change to a topic ends it, and it is never given once stale.
   */
  remember: <T>(memo: Memo, load: () => Promise<T>) => Promise<T>;
  /** Reports a change that the operation's declaration cannot know of. Await it before answering. */
  changed: (topics: Topic[]) => Promise<void>;
  /** The provider's content service, where that is the embedded store. */
  embeddedContent: (providerId: string) => Partial<ContentService> | undefined;
  /** The backend that checks the provider's logins, or that serves one of its services. */
  backendOf: (
    providerId: string,
    role: 'auth' | ServiceName,
  ) => { realm: string; embedded: boolean } | undefined;
}

export interface Memo {
  /** All that the data depends on. For one user's data that includes the user, but no secret. */
  key: readonly (string | number | undefined)[];
  dependsOn: Topic[];
  /** It is one user's data, and so is kept only briefly and while replicas are in touch. */
  personal?: boolean;
  /** By default `cache.ttl`. */
  ttlMs?: number;
}
