import { type Request, type Response, Router } from 'express';
import { openApiDocument } from '../core/discovery/openapi';
import { listedOf, writeProviderFile } from '../core/discovery/provider-file';
import type { Engine } from '../core/engine';
import { CONTENT_TYPES } from '../core/envelope/envelope';
import { OcsError } from '../core/errors';
import type { HitPath } from './hit-path';
import { acceptsGzip, finishReply, sendReply, sendText } from './replies';
import { visitOf } from './visit';

/** The documents that tell programs what is served here. */
export function discoveryRoutes({ providers }: Engine, hitPath: HitPath): Router {
  const listed = listedOf(providers);
  let openApi: ReturnType<typeof openApiDocument> | undefined;

  async function providerFile(request: Request, response: Response): Promise<void> {
    const { provider, namesProvider, gatewayUrl, logged } = visitOf(request);
    const shown = namesProvider ? [provider] : listed;
    // KNewStuff would wait for ever on an empty file.
    if (shown.length === 0) {
      throw new OcsError('notFound', 'No provider is listed. Ask for /{id}/providers.xml.');
    }
    const document = await finishReply(writeProviderFile(shown, gatewayUrl), {
      contentType: CONTENT_TYPES.xml,
      cacheControl: 'no-cache',
      compress: acceptsGzip(request),
    });
    sendReply(request, response, document);
    // Every run of KNewStuff starts with this file.
    hitPath.learn(request, request.originalUrl, { document, ignoresBearer: true, logged });
  }

  function reference(request: Request, response: Response): Promise<void> {
    const { gatewayUrl } = visitOf(request);
    const servers = providers.map(({ id, name }) => ({
      url: `${gatewayUrl}/${id}`,
      description: name,
    }));
    openApi ??= openApiDocument(providers);
    return sendText(request, response, CONTENT_TYPES.json, JSON.stringify({ ...openApi, servers }));
  }

  return Router()
    .get(['/providers.xml', '/ocs/providers.xml'], providerFile)
    .get('/openapi.json', reference);
}
