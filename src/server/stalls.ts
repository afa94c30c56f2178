import type { RequestHandler } from 'express';

/** How long the rest of a refused body is read, so that its sender gets to see the refusal. */
const LINGER_MS = 10_000;

/** Closes a connection whose client has stalled, but not one that waits for a backend. */
export const dropStalledClients: RequestHandler = (request, response, next) => {
  const { socket } = request;
  response.on('timeout', () => {
    const isOurTurn = request.complete && !response.headersSent;
    if (!isOurTurn) socket.destroy();
  });
  response.once('finish', () => {
    if (request.complete) return;
    const timer = setTimeout(() => request.complete || socket.destroy(), LINGER_MS).unref();
    request.once('end', () => clearTimeout(timer)).resume();
  });
  next();
};
