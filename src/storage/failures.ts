import { codeOf, OcsError } from '../core/errors';

export function databaseDown(cause: unknown): OcsError {
  const message = 'The database cannot be reached. Try again later.';
  return new OcsError('unavailable', message, { cause, retryAfterMs: 5000 });
}

export function databaseBusy(cause?: unknown): OcsError {
  const message = 'The database is too busy. Try again later.';
  return new OcsError('unavailable', message, { cause, retryAfterMs: 5000 });
}

export function diskFull(cause: unknown): OcsError {
  const message = "The server's disk is full, so nothing was changed.";
  return new OcsError('unavailable', message, { cause, subject: 'disk', retryAfterMs: 60_000 });
}

/** Turns a file system's want of room into `diskFull`, and leaves any other error as it is. */
export function explainFullDisk(error: unknown): unknown {
  return ['ENOSPC', 'EDQUOT', 'EFBIG'].includes(codeOf(error) ?? '') ? diskFull(error) : error;
}
