import express, { type Express, type RequestHandler } from 'express';
import type { Engine } from '../core/engine';
import { OcsError } from '../core/errors';
import type { Addresses } from './addresses';
import { cloudRoutes } from './cloud';
import { discoveryRoutes } from './discovery';
import { plainFailures } from './failures';
import { FileLinks } from './file-links';
import { fileRoute } from './files';
import { healthRoutes } from './health';
import type { HitPath } from './hit-path';
import { metricsRoutes } from './metrics';
import { ocsRoute } from './ocs';
import { pageRoutes } from './pages';
import { requestLog } from './request-log';
import type { ServerSettings } from './settings';
import { dropStalledClients } from './stalls';
import { beginVisit, visitOf } from './visit';

export interface AppParts {
  engine: Engine;
  settings: ServerSettings;
  addresses: Addresses;
  hitPath: HitPath;
  isStopping: () => boolean;
}

/** Every request that the hit path does not answer, step by step. */
export function createApp({ engine, settings, addresses, hitPath, isStopping }: AppParts): Express {
  const links = new FileLinks(engine.secrets);
  const limitRate: RequestHandler = (request, _response, next) => {
    engine.rateLimit?.admit(visitOf(request).address);
    next();
  };

  return express()
    .disable('x-powered-by')
    .disable('etag')
    .disable('query parser')
    .use(beginVisit(engine, settings, addresses))
    .use(requestLog(engine.log, settings.logsRequests))
    .use(dropStalledClients)
    .use(ocsRoute({ engine, settings, links, hitPath }))
    .use(healthRoutes(isStopping))
    .use(metricsRoutes(engine, settings))
    .use(limitRate)
    .use(discoveryRoutes(engine, hitPath))
    .use(fileRoute(engine, links))
    .use(cloudRoutes(engine))
    .use(pageRoutes(engine, settings))
    .use(notFound)
    .use(plainFailures(engine.log));
}

function notFound(): never {
  throw new OcsError('notFound', 'There is nothing at this address.');
}
