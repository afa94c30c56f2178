import { destination, type DestinationStream, type Logger, pino, stdTimeFunctions } from 'pino';
import { codeOf, messageOf } from '../core/errors';

/** Lines past this are dropped while whatever reads the log is stuck. */
const MAX_UNWRITTEN_BYTES = 16 * 2 ** 20;

export function standardOutput(): DestinationStream {
  return destination({ fd: 1, sync: false, maxLength: MAX_UNWRITTEN_BYTES });
}

export function createLog(level: string, stream: DestinationStream): Logger {
  return pino(
    {
      level,
      base: undefined,
      timestamp: stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
      serializers: { err: describeError },
    },
    stream,
  );
}

/** Libraries hang requests and query values on their errors, so other fields are left out. */
function describeError(error: unknown): object | undefined {
  if (error === undefined) return undefined;
  const { stack, cause } = Object(error) as Partial<Error>;
  const reason = cause === undefined ? undefined : messageOf(cause);
  return { message: messageOf(error), code: codeOf(error), cause: reason, stack };
}
