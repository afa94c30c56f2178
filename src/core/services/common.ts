import type { Caller, UserCaller } from '../caller';
import type { Fields } from '../envelope/value';

/**
 * A port method. Inputs and results are plain JSON data, since they are hashed and cached; only
 * an input's `Upload` is not. Failures are thrown as `OcsError`.
 */
export type Call<Input, Result = void> = (input: Input, caller: Caller) => Promise<Result>;

/** A port method that is only called for someone who is logged in. */
export type UserCall<Input, Result = void> = (input: Input, caller: UserCaller) => Promise<Result>;

export type NoInput = Record<string, never>;

export interface ById {
  id: string;
}

export interface Paging {
  /** Counts from 0. */
  page: number;
  pageSize: number;
}

export interface Page<Item> {
  items: Item[];
  /** Where the backend gives no total: the items so far, plus one while more exist. */
  total?: number;
}

/** ISO 8601, with `Z` or an offset. */
export type Timestamp = string;

export interface OpenRecord {
  /** Fields that this record has no name for, under their OCS names. They reach the client. */
  extra?: Fields;
}

/** Parameters that the operation has no name for. Only an OCS server behind us can use them. */
export type ExtraParameters = Record<string, string>;

/** The outcome of adding something. */
export interface Created {
  /** Unset where the backend does not tell, or has not made the thing yet. */
  id?: string;
  /** For the client to show, such as that a post waits for a moderator. */
  notice?: string;
}
