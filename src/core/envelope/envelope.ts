import { jsonOf } from './json';
import { successCode } from './status';
import type { Dialect, Format, Surface } from './surface';
import type { Fields, Payload, Value } from './value';
import { namedXml, plainXml, XML_DECLARATION } from './xml';

export const CONTENT_TYPES: Record<Format, string> = {
  xml: 'application/xml; charset=utf-8',
  json: 'application/json; charset=utf-8',
};

/** What each surface's clients expect for "no data" in JSON. */
const NO_DATA: Record<Surface, Value> = { v1: '', 'v1.php': [], 'v2.php': null };

export function writeSuccess(payload: Payload, dialect: Dialect): string {
  const { surface } = dialect;
  const meta = {
    status: 'ok',
    statuscode: successCode(surface),
    message: payload.message ?? (surface === 'v1.php' ? 'OK' : ''),
    totalitems: payload.totalItems,
    itemsperpage: payload.itemsPerPage,
  };
  return write(meta, payload.data ?? NO_DATA[surface], dialect);
}

export function writeFailure(code: number, message: string, dialect: Dialect): string {
  return dialect.surface === 'v1'
    ? write({ status: 'failed', statuscode: code, message }, undefined, dialect)
    : write({ status: 'failure', statuscode: code, message }, NO_DATA[dialect.surface], dialect);
}

function write(meta: Fields, data: Value, dialect: Dialect): string {
  const { surface, format } = dialect;
  if (format === 'json') {
    const envelope = surface === 'v1' ? { ...meta, data } : { ocs: { meta, data } };
    return JSON.stringify(jsonOf(envelope, surface));
  }
  // `meta` comes first: some of Attica's parsers miss it otherwise.
  const ocs = { meta, data };
  return (
    XML_DECLARATION + (surface === 'v1' ? namedXml('ocs', ocs) : plainXml('ocs', ocs, dialect))
  );
}
