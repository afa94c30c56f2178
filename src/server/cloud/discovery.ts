import { type RequestHandler, type Response, Router } from 'express';
import { serviceListOf } from '../../core/discovery/service-list';
import type { Engine } from '../../core/engine';
import type { Fields } from '../../core/envelope/value';
import { GATEWAY_STATUS } from '../../core/services/cloud/defaults';
import type { ServerStatus } from '../../core/services/cloud/port';
import { type Visit, visitOf } from '../visit';

/** Nextcloud asks other servers for the last two as well. */
const SERVICE_LIST = ['/ocs-provider', '/ocs-provider/index.php', '//ocs-provider'];
const STATUS = '/status.php';

/** What clients and other servers ask before they log in. */
export function discoveryRoutes(engine: Engine): Router {
  return Router({ caseSensitive: true })
    .all([...SERVICE_LIST, STATUS], allowAnySite)
    .get(SERVICE_LIST, (request, response) => {
      send(response, serviceListOf(visitOf(request).provider));
    })
    .get(STATUS, async (request, response) => {
      send(response, statusFields(await statusFor(visitOf(request), engine)));
    });
}

const allowAnySite: RequestHandler = (request, response, next) => {
  response.set('Access-Control-Allow-Origin', '*');
  if (request.method !== 'OPTIONS') {
    next();
    return;
  }

  response.set({ 'Access-Control-Allow-Methods': 'GET', 'Access-Control-Allow-Headers': '*' });
  response.status(204).end();
};

function send(response: Response, body: object): void {
  response.set({ 'Cache-Control': 'no-cache', 'X-Content-Type-Options': 'nosniff' }).json(body);
}

async function statusFor({ provider, address }: Visit, { calls }: Engine): Promise<ServerStatus> {
  const backend = provider.services.cloud;
  const status = backend?.services.cloud?.status;
  if (!backend || !status) return GATEWAY_STATUS;
  return calls.run(backend, () => status({}, { providerId: provider.id, address }));
}

function statusFields(status: ServerStatus): Fields {
  return {
    installed: true,
    maintenance: status.maintenance,
    needsDbUpgrade: status.needsUpgrade,
    version: status.build ?? status.version,
    versionstring: status.version,
    edition: status.edition,
    productname: status.productName,
  };
}
