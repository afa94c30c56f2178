import type { ErrorRequestHandler, Response } from 'express';
import type { Logger } from 'pino';
import { usualStatus } from '../core/envelope/status';
import { OcsError } from '../core/errors';
import { hasBody } from './input/body';
import { type Visit, visitOf } from './visit';

const DEFAULT_RETRY_MS = 30_000;

/** What is no `OcsError` is a fault of ours: it is logged, and the client learns only where. */
export function asOcsError(error: unknown, { id }: Visit, log: Logger): OcsError {
  if (error instanceof OcsError) return error;
  log.error({ requestId: id, err: error }, 'The request failed.');
  return new OcsError('internal', `The gateway failed. Its log has the details under ${id}.`);
}

/** Sets the HTTP status, and the headers that belong to such a failure. */
export function beginFailure(
  response: Response,
  error: OcsError,
  http: number,
  realm = 'OCS',
): Response {
  response.status(http).set({ 'Cache-Control': 'no-store', 'X-Content-Type-Options': 'nosniff' });
  // Closing on a client that is still sending would cost it the refusal. See `dropStalledClients`.
  if (hasBody(response.req) && !response.req.complete) response.shouldKeepAlive = true;
  if (http === 401) response.set('WWW-Authenticate', `Basic realm="${realm}", charset="UTF-8"`);

  if (error.kind === 'unavailable' || error.kind === 'throttled') {
    const seconds = Math.max(1, Math.ceil((error.retryAfterMs ?? DEFAULT_RETRY_MS) / 1000));
    // KNewStuff understands only a date, which has no fraction of a second.
    const date = new Date(Date.now() + (seconds + 1) * 1000).toUTCString();
    response.set('Retry-After', http === 429 ? String(seconds) : date);
  }
  return response;
}

/** Outside OCS a failure is plain text with an HTTP error, so no client takes it for a file. */
export function plainFailures(log: Logger): ErrorRequestHandler {
  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- Express counts the parameters
  return (thrown: unknown, request, response, _next) => {
    if (response.headersSent) {
      response.destroy();
      return;
    }
    // Express raises this for a path that it cannot decode.
    const cause =
      thrown instanceof URIError ? new OcsError('invalid', 'The path is malformed.') : thrown;
    const error = asOcsError(cause, visitOf(request), log);
    const { http } = usualStatus(error.kind, 'v2.php');
    for (const name of ['Content-Disposition', 'Content-Length', 'ETag']) {
      response.removeHeader(name);
    }
    beginFailure(response, error, http).type('text/plain').end(`${error.message}\n`);
  };
}
