import type { RequestHandler } from 'express';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Logger } from 'pino';
import { type Visit, visitOf } from './visit';

const LONGEST_PATH_LOGGED = 300;
const PROBES = ['/healthz', '/readyz'];

/** Queries and headers are never logged, as they can hold passwords and tokens. */
export function logRequest(
  log: Logger,
  { method }: IncomingMessage,
  response: ServerResponse,
  { id, address, logged }: Pick<Visit, 'id' | 'address' | 'logged'>,
  durationMs: number,
): void {
  const line = {
    requestId: id,
    address,
    method,
    ...logged,
    path: logged.path.slice(0, LONGEST_PATH_LOGGED),
    status: response.headersSent ? response.statusCode : undefined,
    ms: Math.round(durationMs * 10) / 10,
  };
  log.info(line, response.writableEnded ? 'request' : 'request broken off');
}

export function requestLog(log: Logger, isOn: boolean): RequestHandler {
  return (request, response, next) => {
    const visit = visitOf(request);
    response.setHeader('X-Request-Id', visit.id);
    if (isOn && !PROBES.includes(visit.path)) {
      const startedAt = performance.now();
      response.once('close', () =>
        logRequest(log, request, response, visit, performance.now() - startedAt),
      );
    }
    next();
  };
}
