import type { z } from 'zod';
import type { Caller, User } from '../caller';
import type { Dialect, Surface } from '../envelope/surface';
import type { Payload } from '../envelope/value';
import type { FailureKind } from '../errors';
import type { Link } from '../files';
import type { Provider } from '../provider';
import type { Ports, ServiceName } from '../services/ports';
import type { Topic } from '../topics';

/** A method and a path below a surface. `:name` is a parameter, `:name?` an optional last one. */
export type Route = `${'GET' | 'POST' | 'PUT' | 'DELETE'} ${string}`;

/**
 * An OCS status code, with the HTTP status where that is not the surface's usual one. `success` is
 * for what a text counts as done, such as leaving a group that one is not in.
 */
export type FailureStatus = number | { code: number; http: number } | 'success';

/**
 * Status codes by kind of failure, or by kind and subject (`notFound.file`), which wins. The
 * subject of a parameter that fails validation is its name. `missing` falls back on `invalid`.
 */
export type Failures = Partial<Record<FailureKind | `${FailureKind}.${string}`, FailureStatus>>;

/** All that a result may be shaped by, apart from the input. */
export interface View extends Dialect {
  provider: Provider;
  /** The service whose backend answered; see `servedBy`. */
  servedBy: ServiceName;
  /** The gateway's own address, without a final slash. */
  gatewayUrl: string;
  urlOf: (link: Link) => string;
}

export interface Declaration<Input, Result> {
  route: Route;
  /** Other spellings that a spec's examples, version 1.4 or a client use. */
  aliases?: readonly Route[];
  summary: string;
  /** The text that defines it, or `extension` for what real clients or this gateway add. */
  spec: '1.6' | '2.0' | 'extension';
  /** It exists only to tell a client "not supported", and is left out of every reference. */
  isPlaceholder?: true;
  /** By default `v1`, and for 2.0 the two `.php` surfaces. */
  surfaces?: readonly Surface[];
  /**
   * `user` needs a login. `anyone` needs none unless the provider is closed, and `open` not even
   * then, as it is used to get a login or carries a token of its own.
   */
  access: 'user' | 'anyone' | 'open';
  /** Turns the request's parameters into the port method's input. */
  input: z.ZodType<Input>;
  /** Takes a file in a multipart body. */
  upload?: true;
  failures?: Failures;
  /** Replaces `failures` for clients of ownCloud and Nextcloud. */
  vendorFailures?: Failures;
  /** Where the provider's backend for another service may be the one to call, as for comments. */
  servedBy?: {
    candidates: readonly ServiceName[];
    /** The candidates for this input. The first whose backend has the method is called. */
    choose(input: Input): readonly ServiceName[];
  };
  /** Makes the result cacheable, until its service or one of these topics changes. */
  dependsOn?(input: Input, user: User | undefined): Topic[];
  /** This input makes an otherwise public result depend on who asks. */
  isPersonal?(input: Input): boolean;
  invalidates?(input: Input, user: User | undefined): Topic[];
  /** The id of the user whom it deleted. The provider's other backends then forget that user. */
  deletesUser?(input: Input, result: Result): string;
  /** Shapes the result. Without it, the reply has a status and no data. */
  present?(result: Result, view: View, input: Input): Payload;
}

/** An operation that the gateway answers itself, for any provider that `isServed` by. */
export interface BuiltIn<Input, Result> {
  isServed?(provider: Provider): boolean;
  answer(input: Input, request: BuiltInRequest): Promise<Result> | Result;
}

export interface BuiltInRequest {
  provider: Provider;
  caller: Caller;
  /** Checks a login that came as parameters. Without a password, `login` is an API key. */
  checkLogin: (login: string, password: string) => Promise<User | undefined>;
}

/** The method that an operation calls. */
export interface PortMethod {
  service: ServiceName;
  method: string;
}

export type Operation = Declaration<unknown, unknown> & (PortMethod | BuiltIn<unknown, unknown>);

type Method = (input: never, caller: never) => Promise<unknown>;
type InputOf<M> = M extends Method ? Parameters<M>[0] : never;
type ResultOf<M> = M extends Method ? Awaited<ReturnType<M>> : never;
/** A method that takes a `UserCaller` can only be declared with `access: 'user'`. */
type AccessTo<M> = M extends (input: never, caller: Caller) => unknown
  ? unknown
  : { access: 'user' };

/** Declares an operation that calls a port. The types of input and result follow from the method. */
export function operation<S extends ServiceName, M extends keyof Ports[S] & string>(
  service: S,
  method: M,
  declaration: Declaration<InputOf<Ports[S][M]>, ResultOf<Ports[S][M]>> & AccessTo<Ports[S][M]>,
): Operation {
  return { ...declaration, service, method };
}

export function builtIn<Input, Result>(
  declaration: Declaration<Input, Result> & BuiltIn<Input, Result>,
): Operation {
  return declaration;
}

export function surfacesOf({ surfaces, spec }: Operation): readonly Surface[] {
  return surfaces ?? (spec === '2.0' ? PHP_SURFACES : ['v1']);
}

export const PHP_SURFACES: readonly Surface[] = ['v1.php', 'v2.php'];
export const ALL_SURFACES: readonly Surface[] = ['v1', ...PHP_SURFACES];
