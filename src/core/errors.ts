/** Why a call failed, in words that fit every backend. Operations turn these into status codes. */
export type FailureKind =
  | 'missing' // a mandatory parameter was not sent
  | 'invalid'
  | 'tooLarge'
  | 'unauthenticated'
  | 'forbidden'
  | 'notFound'
  | 'conflict'
  | 'unsupported'
  | 'throttled'
  | 'unavailable'
  | 'unknownPath'
  | 'internal';

export interface FailureDetails {
  /** What the failure is about, where an operation's status codes tell cases apart: `password`. */
  subject?: string;
  retryAfterMs?: number;
  /** For the log alone. It must hold no secret. */
  cause?: unknown;
}

const BRAND = Symbol.for('ocs-gateway.OcsError');

/** A failure whose message is fit to send to the client. */
export class OcsError extends Error {
  override readonly name = 'OcsError';
  readonly subject: string | undefined;
  readonly retryAfterMs: number | undefined;

  constructor(
    readonly kind: FailureKind,
    message: string,
    details: FailureDetails = {},
  ) {
    super(message, { cause: details.cause });
    this.subject = details.subject;
    this.retryAfterMs = details.retryAfterMs;
    Object.defineProperty(this, BRAND, { value: true });
  }

  /** An adapter from another package may throw those of its own copy of this one. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return this === OcsError ? BRAND in Object(value) : super[Symbol.hasInstance](value);
  }
}

export function isFailure(error: unknown, ...kinds: FailureKind[]): error is OcsError {
  return error instanceof OcsError && kinds.includes(error.kind);
}

/** Whether the backend gave no verdict on the request, so that an older answer still stands. */
export function isOutage(error: unknown): boolean {
  return !(error instanceof OcsError) || isFailure(error, 'unavailable', 'throttled', 'internal');
}

/** A mistake that the operator can mend. Commands print its message, without a stack trace. */
export class OperatorError extends Error {
  override readonly name = 'OperatorError';
}

/** The message of anything thrown. */
export function messageOf(error: unknown): string {
  const { message, code } = Object(error) as { message?: unknown; code?: unknown };
  // A refused connection to a host with several addresses has a code and an empty message.
  const text = [message, code].find((part) => typeof part === 'string' && part !== '');
  return String(text ?? error);
}

/** The `code` of a system error, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  const { code } = Object(error) as { code?: unknown };
  return typeof code === 'string' ? code : undefined;
}

export function backendSilent(): OcsError {
  return new OcsError('unavailable', 'The backend did not answer in time.');
}

export function backendUnreachable(error: unknown): OcsError {
  const code = codeOf(error) ?? 'no reason given';
  return new OcsError('unavailable', `The backend cannot be reached (${code}).`);
}

export function diskFull(cause: unknown): OcsError {
  const message = "The server's disk is full, so nothing was changed.";
  return new OcsError('unavailable', message, { cause, subject: 'disk', retryAfterMs: 60_000 });
}

/** Turns a file system's want of room into `diskFull`, and leaves any other error as it is. */
export function explainFullDisk(error: unknown): unknown {
  return ['ENOSPC', 'EDQUOT', 'EFBIG'].includes(codeOf(error) ?? '') ? diskFull(error) : error;
}
