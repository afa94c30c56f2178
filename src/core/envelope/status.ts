import type { FailureKind, OcsError } from '../errors';
import type { Failures, FailureStatus, Operation } from '../operations/operation';
import type { Dialect, Surface } from './surface';

export interface Status {
  code: number;
  http: number;
}

type BySurface = Record<Surface, readonly [code: number, http: number]>;

function everywhere(code: number, http: number): BySurface {
  return { v1: [code, http], 'v1.php': [code, http], 'v2.php': [code, http] };
}

function refusal(code: number): BySurface {
  return { v1: [code, 200], 'v1.php': [code, 200], 'v2.php': [code, code] };
}

/** None of these is from 100 to 199, which Attica takes for success. */
const USUAL: Record<FailureKind, BySurface> = {
  missing: refusal(400),
  invalid: refusal(400),
  forbidden: refusal(403),
  notFound: refusal(404),
  conflict: refusal(409),
  tooLarge: refusal(413),
  unauthenticated: everywhere(997, 401),
  unavailable: everywhere(503, 503),
  internal: everywhere(996, 500),
  throttled: { v1: [200, 200], 'v1.php': [429, 429], 'v2.php': [429, 429] },
  unsupported: { v1: [405, 200], 'v1.php': [998, 200], 'v2.php': [998, 404] },
  unknownPath: { v1: [999, 200], 'v1.php': [998, 200], 'v2.php': [998, 404] },
};

export function successCode(surface: Surface): number {
  return surface === 'v2.php' ? 200 : 100;
}

export function usualStatus(kind: FailureKind, surface: Surface): Status {
  const [code, http] = USUAL[kind][surface];
  return { code, http };
}

export function statusOf(
  error: OcsError,
  dialect: Dialect,
  operation?: Operation,
): Status | 'success' {
  const { surface, vendorForm } = dialect;
  const failures = (vendorForm ? operation?.vendorFailures : undefined) ?? operation?.failures;
  const listed = failures && lookUp(failures, error);
  if (listed === undefined) return usualStatus(error.kind, surface);
  if (listed === 'success') return listed;

  const { code, http } = typeof listed === 'number' ? { code: listed, http: undefined } : listed;
  const hasOwnHttp = http !== undefined && surface !== 'v1.php';
  return { code, http: hasOwnHttp ? http : httpStatusFor(code, surface) };
}

function lookUp(failures: Failures, { kind, subject }: OcsError): FailureStatus | undefined {
  const find = (asKind: FailureKind): FailureStatus | undefined =>
    failures[`${asKind}.${subject ?? ''}`] ?? failures[asKind];
  return find(kind) ?? (kind === 'missing' ? find('invalid') : undefined);
}

function httpStatusFor(code: number, surface: Surface): number {
  if (code === 997) return 401;
  if (code === 503) return 503;
  if (surface !== 'v2.php') return 200;
  if (code === 998) return 404;
  if (code === 996 || code === 999) return 500;
  return code >= 200 && code < 600 ? code : 400;
}
