import { type FailureKind, OcsError } from '../../../core/errors';
import type { Failures, PortMethod } from '../../../core/operations/operation';
import { OPERATIONS } from '../../../core/operations/table';
import type { Reply } from './reply';

/** The codes that mean the same in every operation. */
const GENERAL: Readonly<Record<number, FailureKind>> = {
  400: 'invalid',
  401: 'unauthenticated',
  403: 'forbidden',
  404: 'notFound',
  405: 'unsupported',
  409: 'conflict',
  413: 'tooLarge',
  997: 'unauthenticated',
};

/** Reads an operation's status codes backwards, so that the client gets the server's own again. */
export function failureOf({ code, message }: Reply, called: PortMethod): OcsError {
  const listed = Object.entries(failuresOf(called))
    .filter(([, status]) => (typeof status === 'object' ? status.code : status) === code)
    .map(([key]) => key);
  // Where kinds share a code, our own validation has already ruled out a missing parameter.
  const key = listed.find((each) => !/^(missing|invalid)/.test(each)) ?? listed[0];
  const [kind, subject] = key?.split('.') ?? [];
  const otherwise = GENERAL[code] ?? (code > 100 && code < 200 ? 'invalid' : 'unavailable');

  return new OcsError(
    (kind as FailureKind | undefined) ?? otherwise,
    message || `The backend answered with OCS status ${code}.`,
    { subject },
  );
}

function failuresOf({ service, method }: PortMethod): Failures {
  const operation = OPERATIONS.find(
    (each) =>
      each.spec !== '2.0' &&
      'service' in each &&
      each.service === service &&
      each.method === method,
  );
  return operation?.failures ?? {};
}
