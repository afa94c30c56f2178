import { listedOf, locationOf, modulesOf } from '../../core/discovery/provider-file';
import { OcsError } from '../../core/errors';
import { type Provider, serves } from '../../core/provider';
import { OPERATIONS } from '../../core/operations/table';
import { ASSIGNABLE_SERVICES } from '../../core/services/ports';
import type { Category } from '../../core/services/content/port';
import { type Html, html, type Part } from './html';
import { knsrcFor } from './knsrc';
import { chips, facts, type PageContent } from './layout';
import { outageNotice, searchForm, shelf } from './shelf';
import { hasContent, type Shop } from './shop';
import type { Site } from './site';

const NEWEST_SHOWN = 8;

interface Showcase {
  section?: Html;
  /** For the `.knsrc` file. */
  category?: Category;
}

/** The page of some providers, which shows the content of the one that `shop` is of. */
export async function frontPage(
  shop: Shop,
  providers: readonly Provider[],
  isOfGateway: boolean,
): Promise<PageContent> {
  const { site, provider } = shop;
  const title = providers.length === 1 ? provider.name : 'Open Collaboration Services';
  const isShared = isOfGateway && listedOf(providers).length > 0;
  const { section, category } = await showcaseOf(shop, providers.length > 1);

  const body = html`<section class="intro">
      <div>
        <h1 dir="auto">${title}</h1>
        <p class="lead">${leadFor(providers)}</p>
        ${
          modulesOf(provider).length > 0 || isShared
            ? html`<h2 class="label">Provider file</h2>
                <pre class="copy address">
${site.providerFile(isShared ? undefined : provider)}</pre>`
            : html`<h2 class="label">Server address</h2>
                <pre class="copy address">${site.url}/${provider.id}</pre>`
        }
      </div>
      ${
        category &&
        html`<div>
          <h2 class="label">A .knsrc file for Get New Stuff</h2>
          ${knsrcFor(shop, category)}
        </div>`
      }
    </section>
    ${section}
    <section>
      <h2>What is served</h2>
      <div class="providers">${providers.map((each) => providerPanel(site, each))}</div>
    </section>`;
  return { title, body };
}

function leadFor(providers: readonly Provider[]): string {
  return providers.some(hasContent)
    ? 'Add-ons for KDE’s Get New Stuff, Discover and any other client of the OCS API.'
    : 'One address for clients of the Open Collaboration Services API.';
}

/** The addresses are of use whatever the backend does, so its failure takes this section alone. */
async function showcaseOf(shop: Shop, namesProvider: boolean): Promise<Showcase> {
  const { site, provider } = shop;
  if (!hasContent(provider)) return {};

  const sectionOf = (content: Part, tools?: Part): Html =>
    html`<section>
      <div class="bar">
        <h2>${namesProvider ? `Newest in ${provider.name}` : 'Newest'}</h2>
        ${tools}
      </div>
      ${content}
    </section>`;
  try {
    const [{ items }, tree] = await Promise.all([shop.list({}, NEWEST_SHOWN), shop.categories()]);
    const content =
      items.length > 0
        ? [outageNotice(shop), shelf(shop, items)]
        : html`<p class="empty">Nothing has been published yet.</p>`;
    const all = html`<a href="${site.browse(provider)}">Browse all</a>`;
    return {
      section: sectionOf(content, [all, searchForm(shop, {})]),
      category: tree.find(items[0]?.categoryId) ?? tree.childrenOf()[0],
    };
  } catch (error) {
    if (!(error instanceof OcsError)) throw error;
    const notice =
      error.kind === 'unauthenticated'
        ? html`<p class="empty"><a href="${site.browse(provider)}">Log in</a> to browse.</p>`
        : html`<p class="notice">The content cannot be shown right now. ${error.message}</p>`;
    return { section: sectionOf(notice) };
  }
}

function providerPanel(site: Site, provider: Provider): Html {
  const services = ASSIGNABLE_SERVICES.filter((service) =>
    OPERATIONS.some(
      (operation) =>
        'service' in operation && operation.service === service && serves(provider, operation),
    ),
  );
  const address = (url: string): Html => html`<code class="copy">${url}</code>`;
  return html`<article class="panel">
    <div class="bar">
      <h3 dir="auto"><a href="${site.front(provider)}">${provider.name}</a></h3>
      ${provider.closed && html`<span class="badge">Needs a login</span>`}
      ${hasContent(provider) && html`<a href="${site.browse(provider)}">Browse</a>`}
    </div>
    ${chips(services)}
    ${facts({
      'OCS 1.6': address(locationOf(provider, site.url)),
      'OCS 2.0': address(`${site.url}/${provider.id}/ocs/v2.php/`),
      Contact: provider.contact,
    })}
  </article>`;
}
