import type { Page } from '../../core/services/common';
import type { Category, Content } from '../../core/services/content/port';
import { parametersFrom, readForm } from '../input/form';
import { type CategoryTree, titleOf } from './category-tree';
import { type Html, html, type Part } from './html';
import { knsrcFor } from './knsrc';
import type { PageContent } from './layout';
import { outageNotice, searchForm, shelf } from './shelf';
import type { Shop } from './shop';
import type { Browsing } from './site';

const PAGE_SIZE = 24;
const ORDERS = { new: 'Newest', alpha: 'By name', high: 'Best rated', down: 'Most downloaded' };

/** Other parameters are dropped, or a link's tracking tags would pass through to the store. */
export function browsingFrom(query: string): Browsing {
  const known = ['search', 'categories', 'sortmode', 'page'];
  return parametersFrom(readForm(query).filter(([name]) => known.includes(name)));
}

export async function browsePage(shop: Shop, browsing: Browsing): Promise<PageContent> {
  const { site, provider } = shop;
  const [page, tree] = await Promise.all([shop.list(browsing, PAGE_SIZE), shop.categories()]);
  const category = tree.find(browsing.categories);
  const title = category ? titleOf(category) : browsing.categories ? 'Add-ons' : 'All add-ons';

  const body = html`<nav class="trail" aria-label="You are here">
      <a href="${site.front(provider)}">${provider.name}</a>
    </nav>
    <div class="bar">
      <h1 dir="auto">${title}</h1>
      ${searchForm(shop, browsing, filterFields(browsing))}
    </div>
    ${outageNotice(shop)}
    <div class="browse">
      ${categoryMenu(shop, tree, browsing)}
      <div>
        ${page.items.length > 0 ? shelf(shop, page.items) : nothingFound(browsing)}
        ${pager(shop, browsing, page)}
        ${
          category &&
          html`<details>
            <summary>A .knsrc file for this category</summary>
            ${knsrcFor(shop, category)}
          </details>`
        }
      </div>
    </div>`;
  return { title, body };
}

function filterFields({ categories, sortmode }: Browsing): Html {
  const options = Object.entries(ORDERS).map(
    ([value, label]) =>
      html`<option value="${value}" ${value === sortmode && 'selected'}>${label}</option>`,
  );
  return html`<input type="hidden" name="categories" value="${categories}" />
    <select name="sortmode" aria-label="Order">
      ${options}
    </select>`;
}

/** A store has hundreds of categories, so only the way to the chosen one is unfolded. */
function categoryMenu({ site, provider }: Shop, tree: CategoryTree, browsing: Browsing): Html {
  const unfolded = tree.pathTo(browsing.categories);

  function entry(id: string, title: string, below?: Part): Html {
    const address = site.browse(provider, { ...browsing, categories: id, page: undefined });
    const current = id === (browsing.categories ?? '') ? 'page' : 'false';
    return html`<li><a href="${address}" aria-current="${current}">${title}</a>${below}</li>`;
  }

  function entriesBelow(parent?: Category): Html[] {
    return tree.childrenOf(parent).map((child) => {
      const below = unfolded.includes(child) ? entriesBelow(child) : [];
      const list = html`<ul>
        ${below}
      </ul>`;
      return entry(child.id, titleOf(child), below.length > 0 && list);
    });
  }

  return html`<nav class="categories" aria-label="Categories">
    <ul>
      ${entry('', 'All')} ${entriesBelow()}
    </ul>
  </nav>`;
}

function nothingFound({ search, page }: Browsing): Html {
  if (Number(page) > 0) return html`<p class="empty">There is nothing on this page.</p>`;
  return html`<p class="empty">${search ? `Nothing matches “${search}”.` : 'Nothing is here.'}</p>`;
}

/** Names no last page: the KDE Store's total can be too high, and a large search's too low. */
function pager({ site, provider }: Shop, browsing: Browsing, found: Page<Content>): Part {
  const page = Number(browsing.page ?? 0);
  const { items, total } = found;
  const hasNext = total === undefined ? items.length >= PAGE_SIZE : (page + 1) * PAGE_SIZE < total;
  if (page === 0 && !hasNext) return undefined;

  const to = (other: number): string => site.browse(provider, { ...browsing, page: String(other) });
  return html`<nav class="pager" aria-label="Pages">
    ${page > 0 && html`<a class="button" rel="prev" href="${to(page - 1)}">Previous</a>`}
    <span>Page ${page + 1}</span>
    ${hasNext && html`<a class="button" rel="next" href="${to(page + 1)}">Next</a>`}
  </nav>`;
}
