import type { Request } from 'express';
import type { Dialect, Format, Surface } from '../../core/envelope/surface';
import { OcsError } from '../../core/errors';
import { badParameter } from '../../core/operations/validate';
import { percentDecode } from '../input/form';
import type { Visit } from '../visit';

const SURFACE = /^\/+(?:ocs\/+(v[12]\.php)|(?:ocs\/+)?v1)(?=\/|$)/;
/** The spec's examples begin a query with an ampersand: `data/123&page=1`. */
const QUERY_IN_PATH = /&(?=[a-z]+=[^/]*$)/;
const LAST_FORMAT = /^(?:.*&)?format=([^&]+)/s;

/** The parts of an OCS address, not yet decoded. */
export interface Target {
  surface: Surface;
  path: string;
  query: string;
}

/** Gives `undefined` for an address that is on no surface. */
export function targetOf({ path, query }: Visit, method: string): Target | undefined {
  const match = SURFACE.exec(path);
  if (!match) return undefined;

  const surface = (match[1] ?? 'v1') as Surface;
  const rest = path.slice(match[0].length);
  const start = surface === 'v1' && method === 'GET' ? rest.search(QUERY_IN_PATH) : -1;
  if (start < 0) return { surface, path: rest, query };
  return { surface, path: rest.slice(0, start), query: `${rest.slice(start + 1)}&${query}` };
}

/** An empty segment in the middle stays, so that no later one takes a parameter's place. */
export function segmentsOf(path: string): string[] {
  const segments = path.split('/');
  const start = segments.findIndex(Boolean);
  return segments.slice(start, segments.findLastIndex(Boolean) + 1).map((segment) => {
    const decoded = percentDecode(segment);
    if (decoded === undefined) throw new OcsError('invalid', 'The path must be encoded in UTF-8.');
    return decoded;
  });
}

/** Never fails, since even a request that cannot be read is answered in some dialect. */
export function dialectOf(request: Request, { surface, query }: Target): Dialect {
  const accepted = request.accepts('application/xml', 'text/xml', 'application/json');
  const named = asFormat(LAST_FORMAT.exec(query)?.[1]);
  const isVendorClient = request.headers['ocs-apirequest'] !== undefined;
  return {
    surface,
    format: named ?? (accepted === 'application/json' ? 'json' : 'xml'),
    vendorForm: surface === 'v1.php' || (surface === 'v2.php' && isVendorClient),
  };
}

/** Applies the parameter `format`, which may also stand in the body. */
export function withFormat(dialect: Dialect, given: unknown): Dialect {
  if (given === undefined || given === '') return dialect;
  const format = asFormat(given);
  if (!format) throw badParameter('format', 'must be xml or json');
  return { ...dialect, format };
}

function asFormat(given: unknown): Format | undefined {
  const word = typeof given === 'string' ? given.toLowerCase() : undefined;
  return word === 'xml' || word === 'json' ? word : undefined;
}
