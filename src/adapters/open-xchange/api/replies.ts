import { z } from 'zod';
import { OcsError } from '../../../core/errors';
import { categoriesOf, Fault, faultFields } from './faults';

const envelope = faultFields.loose().extend({
  data: z.unknown().optional(),
  timestamp: z.number().nullish(),
  error: z.unknown().optional(),
  warnings: z.unknown().optional(),
});

export type Envelope = z.output<typeof envelope>;

/** An id, which is a number or a string depending on the module and the server's age. */
export const id = z.union([z.string(), z.number()]).transform(String);

/** The server leaves an empty field out, or sends `null` or `""`. */
export function maybe<T>(schema: z.ZodType<T>): z.ZodOptional<z.ZodType<T | undefined>> {
  return z
    .preprocess((value) => (value === null || value === '' ? undefined : value), schema.optional())
    .optional();
}

export const text = maybe(z.string());
export const number = maybe(z.number());

/** A list's records are arrays without names, in the order of the `columns` parameter. */
export interface Table<Row> {
  columns: string;
  rows: z.ZodType<Row[]>;
}

export function table<Row>(
  record: z.ZodType<Row>,
  columns: { [Field in keyof Row]?: number },
): Table<Row> {
  const names = Object.keys(columns);
  const named = (cells: unknown): unknown =>
    Array.isArray(cells) ? Object.fromEntries(names.map((name, at) => [name, cells[at]])) : cells;
  return { columns: Object.values(columns).join(','), rows: z.array(z.preprocess(named, record)) };
}

export function parse<T>(schema: z.ZodType<T>, value: unknown): T {
  const result = schema.safeParse(value);
  if (!result.success) throw notUnderstood();
  return result.data;
}

export function readEnvelope(body: Buffer): Envelope {
  let json: unknown;
  try {
    json = JSON.parse(withoutCallbackPage(body.toString().trim()));
  } catch {
    throw notUnderstood();
  }
  return parse(envelope, json);
}

/** Faults come with HTTP 200. A warning is copied to `error` too, beside good data. */
export function throwAnyFault(reply: Envelope): void {
  if (reply.error === undefined && reply.code === undefined) return;

  const hasData = reply.data !== undefined && reply.data !== null;
  const isWarning = categoriesOf(reply)[0] === 'WARNING' || (hasData && Boolean(reply.warnings));
  if (!isWarning) throw new Fault(reply);
}

export function notUnderstood(): OcsError {
  return new OcsError('unavailable', 'The backend did not answer as Open-Xchange does.');
}

/** The reply to an upload, and a download's fault, can be a page whose script holds the JSON. */
function withoutCallbackPage(page: string): string {
  if (!page.startsWith('<')) return page;
  return page.slice(page.indexOf('({', page.indexOf('callback_')) + 1, page.lastIndexOf('})') + 1);
}
