import { Router } from 'express';
import { modulesOf, writeProviderFile } from '../core/discovery/provider-file';
import type { Engine } from '../core/engine';
import { CONTENT_TYPES } from '../core/envelope/envelope';
import { OcsError } from '../core/errors';
import { acceptsGzip, finishReply, sendReply } from './replies';
import { visitOf } from './visit';

export function providerFileRoutes({ providers }: Engine): Router {
  const listed = providers.filter((provider) => provider.listed && modulesOf(provider).length > 0);

  return Router().get(['/providers.xml', '/ocs/providers.xml'], async (request, response) => {
    const { provider, namesProvider, gatewayUrl } = visitOf(request);
    const shown = namesProvider ? [provider] : listed;
    // KNewStuff would wait for ever on an empty file.
    if (shown.length === 0) {
      throw new OcsError('notFound', 'No provider is listed. Ask for /{id}/providers.xml.');
    }
    const reply = await finishReply(writeProviderFile(shown, gatewayUrl), {
      contentType: CONTENT_TYPES.xml,
      cacheControl: 'no-cache',
      compress: acceptsGzip(request),
    });
    sendReply(request, response, reply);
  });
}
