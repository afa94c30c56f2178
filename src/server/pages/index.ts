import { type Request, type RequestHandler, type Response, Router } from 'express';
import type { Engine } from '../../core/engine';
import { usualStatus } from '../../core/envelope/status';
import { OcsError } from '../../core/errors';
import { asOcsError, beginFailure } from '../failures';
import { isBrowser, requireOperator } from '../operator';
import { sendText } from '../replies';
import type { ServerSettings } from '../settings';
import { visitOf } from '../visit';
import { browsePage, browsingFrom } from './browse';
import { failurePage } from './failure';
import { frontPage } from './front';
import { itemPage } from './item';
import { layout, PAGE_HEADERS, type PageContent } from './layout';
import { hasContent, Shop } from './shop';
import { Site } from './site';
import { statusPage } from './status';
import { ICON, STYLE } from './style';

const HTML = 'text/html; charset=utf-8';
const STATUS_REFRESH_SECONDS = '60';

type Render = (request: Request, response: Response) => Promise<PageContent>;

/** The pages for people. */
export function pageRoutes(engine: Engine, { operatorPassword }: ServerSettings): Router {
  function front(request: Request): Promise<PageContent> {
    const { provider, namesProvider } = visitOf(request);
    const providers = namesProvider ? [provider] : engine.providers;
    const shown = providers.find((each) => hasContent(each) && !each.closed) ?? provider;
    return frontPage(new Shop(engine, request, shown), providers, !namesProvider);
  }

  function shopOf(request: Request): Shop {
    return new Shop(engine, request, visitOf(request).provider);
  }

  function browse(request: Request): Promise<PageContent> {
    return browsePage(shopOf(request), browsingFrom(visitOf(request).query));
  }

  function item(request: Request): Promise<PageContent> {
    return itemPage(shopOf(request), String(request.params.id));
  }

  async function status(request: Request, response: Response): Promise<PageContent> {
    if (operatorPassword === undefined) {
      throw new OcsError('notFound', 'The status page is off until operator.password is set.');
    }
    await requireOperator(request, engine, operatorPassword);
    response.set('Refresh', STATUS_REFRESH_SECONDS);
    return statusPage(engine);
  }

  function page(render: Render, realm = 'OCS'): RequestHandler {
    return async (request, response) => {
      const site = new Site(request);
      const textOf = (content: PageContent): string =>
        layout(site, content, operatorPassword !== undefined).source;
      response.set(PAGE_HEADERS);
      try {
        const text = textOf(await render(request, response));
        await sendText(request, response, HTML, text, 'private, no-cache');
      } catch (thrown) {
        const error = asOcsError(thrown, visitOf(request), engine.log);
        beginFailure(response, error, usualStatus(error.kind, 'v2.php').http, realm);
        response.type(HTML).end(textOf(failurePage(site, error)));
      }
    };
  }

  return Router()
    .get('/', page(front))
    .get('/browse', page(browse))
    .get('/browse/:id', page(item))
    .get('/status', intoStatusFolder, page(status, 'Operator'))
    .get('/assets/style.css', asset('text/css; charset=utf-8', STYLE))
    .get('/assets/icon.svg', asset('image/svg+xml', ICON));
}

/**
 * A browser repeats a login for all of its realm and of the folder that asked for it. In a realm
 * and a folder of its own, the operator's password is never taken for a user's and sent to a backend.
 */
const intoStatusFolder: RequestHandler = (request, response, next) => {
  const { path, namesProvider } = visitOf(request);
  if (namesProvider) next('route');
  else if (path.endsWith('/') || !isBrowser(request)) next();
  else response.redirect(`${new Site(request).root}/status/`);
};

function asset(contentType: string, text: string): RequestHandler {
  return (request, response) => sendText(request, response, contentType, text);
}
