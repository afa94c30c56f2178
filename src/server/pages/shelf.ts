import type { Content } from '../../core/services/content/port';
import { type Html, html, type Part } from './html';
import type { Shop } from './shop';
import type { Browsing } from './site';
import { proseOf, timeSince } from './words';

/** More than a card shows, even where much of it is markup. */
const TEASER_LENGTH = 500;

export function nameOf({ name, id }: Content): string {
  return name?.trim() || `Item ${id}`;
}

/** Items as cards with their thumbnails. */
export function shelf(shop: Shop, items: Content[]): Html {
  return html`<ul class="shelf">
    ${items.map((item) => card(shop, item))}
  </ul>`;
}

function card(shop: Shop, item: Content): Html {
  const [preview] = item.previews;
  const thumbnail = shop.pictureAt(preview?.thumbnail ?? preview?.picture);
  const teaser = proseOf((item.summary || item.description)?.slice(0, TEASER_LENGTH));
  const picture = thumbnail
    ? html`<img src="${thumbnail}" alt="" loading="lazy" />`
    : html`<span class="blank">No preview</span>`;
  return html`<li>
    <a class="card" href="${shop.site.item(shop.provider, item.id)}">
      ${picture}
      <h3 dir="auto">${nameOf(item)}</h3>
      <p dir="auto">${teaser}</p>
    </a>
  </li>`;
}

/** `more` are further fields of the form. */
export function searchForm({ site, provider }: Shop, { search }: Browsing, more?: Part): Html {
  return html`<form class="search" role="search" action="${site.browse(provider)}">
    <input type="search" name="search" value="${search}" placeholder="Search" aria-label="Search" />
    ${more}
    <button>Search</button>
  </form>`;
}

export function outageNotice({ outdatedSince }: Shop): Part {
  if (outdatedSince === undefined) return undefined;
  return html`<p class="notice">
    The store is not answering. This is how it looked ${timeSince(outdatedSince)} ago.
  </p>`;
}
