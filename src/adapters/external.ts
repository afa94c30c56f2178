// What an adapter from another package sees: a narrow view of what the built-in ones use, so that
// neither the gateway's storage nor its choice of libraries becomes a promise.
import { z } from 'zod';
import { baseUrl, count, duration, flag, text } from '../config/values';
import type { Backend as BuiltInBackend } from '../core/backend';
import type { BackendHttp } from './shared/http';

/** A type of backend. */
export interface Adapter<Options extends object = object> {
  /** The keys of its entry under `backends`, besides those that every backend has. */
  options: { [Key in keyof Options]: Option<Options[Key]> };
  /** Must not call the backend: the gateway starts while that is down. */
  create(options: Options, context: AdapterContext): Backend | Promise<Backend>;
}

export interface AdapterContext {
  /** Calls the backend with its `timeout` and `ca`, through the operator's proxy. */
  http: Pick<BackendHttp, 'call' | 'stream'>;
}

export type Backend = Pick<
  BuiltInBackend,
  'services' | 'auth' | 'sameForEveryone' | 'openFile' | 'diagnose' | 'close'
>;

/** How the value of one key is read. The key is required, unless one of these says otherwise. */
export interface Option<Value> {
  optional(): Option<Value | undefined>;
  default(value: Value): Option<Value>;
}

interface OptionKinds {
  text: Option<string>;
  /** An HTTP address, which arrives ending in a slash. */
  url: Option<string>;
  flag: Option<boolean>;
  /** A whole number from 0. */
  count: Option<number>;
  /** Written as `10s`, and arrives in milliseconds. */
  duration: Option<number>;
  list: Option<string[]>;
}

export const option: Readonly<OptionKinds> = {
  text,
  url: baseUrl,
  flag,
  count: count(0),
  duration,
  list: z.array(text),
};

/** Gives `create` the types of its options. */
export function defineAdapter<Options extends object>(adapter: Adapter<Options>): Adapter<Options> {
  return adapter;
}
