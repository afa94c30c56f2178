import { type Response, Router } from 'express';

/**
 * Neither route asks a backend, Redis or the database: a replica without them still answers from
 * its cache, and all replicas would leave the load balancer together.
 */
export function healthRoutes(isStopping: () => boolean): Router {
  const answer = (response: Response, http: number, status: string): void =>
    void response.status(http).set('Cache-Control', 'no-store').json({ status });

  return Router()
    .get('/healthz', (_request, response) => answer(response, 200, 'ok'))
    .get('/readyz', (_request, response) =>
      isStopping() ? answer(response, 503, 'stopping') : answer(response, 200, 'ok'),
    );
}
