import { OcsError } from '../core/errors';

export function databaseDown(cause: unknown): OcsError {
  const message = 'The database cannot be reached. Try again later.';
  return new OcsError('unavailable', message, { cause, retryAfterMs: 5000 });
}

export function databaseBusy(cause?: unknown): OcsError {
  const message = 'The database is too busy. Try again later.';
  return new OcsError('unavailable', message, { cause, retryAfterMs: 5000 });
}
