import type { Express, Request, Response } from 'express';
import { IncomingMessage, type ServerOptions, ServerResponse } from 'node:http';

// Two ways to keep Node.js's own work for a request small. `npm run bench -- hits` shows their worth.

export type MessageClasses = Pick<ServerOptions, 'IncomingMessage' | 'ServerResponse'>;

/**
 * Classes whose objects are born with the app's prototypes. Express would otherwise swap those in,
 * which slows all code that handles requests, also for those that never reach Express.
 */
export function messageClassesFor(app: Express): MessageClasses {
  class AppRequest extends IncomingMessage {}
  class AppResponse extends ServerResponse {}
  app.request = Object.setPrototypeOf(AppRequest.prototype, app.request) as Request;
  app.response = Object.setPrototypeOf(AppResponse.prototype, app.response) as Response;
  return { IncomingMessage: AppRequest, ServerResponse: AppResponse as typeof ServerResponse };
}

/**
 * Spares a request without a body the events of being read to its end. The flag is Node.js's own:
 * should it be renamed, hits cost a sixth more and nothing breaks.
 */
export function skipEmptyBody(request: IncomingMessage & { _dumped?: boolean }): void {
  request._dumped = true;
}
