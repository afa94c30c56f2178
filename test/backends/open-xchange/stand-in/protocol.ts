import type { State, User } from './state';

/** Every text of a fault holds this, so that a test can look for it where it must not be. */
export const SERVERS_WORDS = 'Serverwortlaut';

const CATEGORY_NUMBERS = {
  USER_INPUT: 1,
  PERMISSION_DENIED: 3,
  TRY_AGAIN: 4,
  SERVICE_DOWN: 5,
  CONNECTIVITY: 6,
  ERROR: 8,
  CONFLICT: 9,
  CAPACITY: 11,
  TRUNCATED: 12,
  WARNING: 13,
};

export type Category = keyof typeof CATEGORY_NUMBERS;

/** Goes out with HTTP 200. */
export class Fault extends Error {
  constructor(
    readonly code: string,
    readonly category: Category,
  ) {
    super(code);
  }

  /** The texts quote the session id, as those of a real server can. */
  fields({ state, query }: Pick<Call, 'state' | 'query'>) {
    const error = `${SERVERS_WORDS} ${query.session}`;
    const category = CATEGORY_NUMBERS[this.category];
    const old = { error, error_params: [query.session], error_id: '-1-1', code: this.code };
    if (state.form === 'calendar') return { ...old, category };
    return { ...old, category, categories: this.category, error_desc: error, error_stack: [error] };
  }
}

export interface Call {
  state: State;
  user: User;
  query: Record<string, string | undefined>;
  /** The body of a PUT, or the field `json` of an upload. */
  text: string;
  upload?: { name: string; type: string; bytes: Buffer };
}

export interface Reply {
  data?: unknown;
  timestamp?: number;
  /** Sent in place of JSON. */
  file?: { headers: Record<string, string>; bytes: Buffer };
}

/** By method and action, as `PUT new`. */
export type Module = Record<string, (call: Call) => Reply>;

export function need({ query }: Pick<Call, 'query'>, name: string) {
  const value = query[name];
  if (!value) throw new Fault('SVL-0002', 'USER_INPUT');
  return value;
}

export function bodyOf({ text }: Call) {
  try {
    return JSON.parse(text);
  } catch {
    throw new Fault('SVL-0009', 'ERROR');
  }
}

/** Records as arrays without names, in the order of the parameter `columns`. */
export function rows(call: Call, names: Record<string, string>, records: object[]) {
  const columns = need(call, 'columns').split(',');
  if (columns.some((column) => !names[column])) throw new Fault('SVL-0010', 'USER_INPUT');
  return records.map((record) => columns.map((column) => record[names[column]] ?? null));
}

/** One limit without the other is ignored, and a `sort` needs its `order`. */
export function sortAndCut<T>(call: Call, names: Record<string, string>, records: T[]) {
  const { sort, left_hand_limit: left, right_hand_limit: right } = call.query;
  const sorted = [...records];
  if (sort) {
    const sign = need(call, 'order') === 'desc' ? -1 : 1;
    sorted.sort((a, b) => (a[names[sort]] < b[names[sort]] ? -sign : sign));
  }
  return left && right ? sorted.slice(Number(left), Number(right)) : sorted;
}

/** Copies the fields that were sent. An empty text clears one. */
export function assign(target: object, sent: object, names: string[]) {
  for (const name of names) {
    if (name in sent) target[name] = sent[name] === '' ? undefined : (sent[name] ?? undefined);
  }
}
