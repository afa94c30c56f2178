import type { Content, ContentFile, Preview } from '../../core/services/content/port';
import { titleOf } from './category-tree';
import { type Html, html, type Part } from './html';
import { chips, facts, type PageContent } from './layout';
import { nameOf, outageNotice } from './shelf';
import type { Shop } from './shop';
import { number, proseOf, size } from './words';

export async function itemPage(shop: Shop, id: string): Promise<PageContent> {
  const { site, provider } = shop;
  // The item is worth showing without the way to it.
  const [item, tree] = await Promise.all([shop.item(id), shop.categories().catch(() => undefined)]);
  const title = nameOf(item);
  const trail = tree?.pathTo(item.categoryId).map((category) => {
    const address = site.browse(provider, { categories: category.id });
    return html`<a href="${address}">${titleOf(category)}</a>`;
  });

  const body = html`<nav class="trail" aria-label="You are here">
      <a href="${site.front(provider)}">${provider.name}</a>${trail}
    </nav>
    <h1 dir="auto">${title}</h1>
    <p class="lead" dir="auto">${proseOf(item.summary)}</p>
    ${outageNotice(shop)}
    <div class="item">
      <div>
        <div class="gallery">${item.previews.map((each) => preview(shop, each))}</div>
        ${prose('Description', item.description)} ${prose('Changes', item.changelog)}
      </div>
      <aside>${downloads(shop, item)} ${details(shop, item)}</aside>
    </div>`;
  return { title, body };
}

function preview(shop: Shop, { position, picture, thumbnail }: Preview): Part {
  const link = picture ?? thumbnail;
  const own = shop.pictureAt(link);
  if (own) return html`<img src="${own}" alt="Preview ${position}" loading="lazy" />`;

  const elsewhere = shop.addressOf(link);
  if (!elsewhere) return undefined;
  const label = `Preview ${position} at ${new URL(elsewhere).host}`;
  return html`<a class="blank" href="${elsewhere}">${label}</a>`;
}

function prose(heading: string, text: string | undefined): Part {
  const plain = proseOf(text);
  if (!plain) return undefined;
  return html`<h2>${heading}</h2>
    <p class="prose" dir="auto">${plain}</p>`;
}

function downloads(shop: Shop, { files }: Content): Html {
  return html`<section class="panel">
    <h2 class="label">Download</h2>
    ${files.length === 0 && html`<p class="hint">This item has no file.</p>`}
    <ul class="files">
      ${files.map((file) => download(shop, file))}
    </ul>
  </section>`;
}

function download(shop: Shop, file: ContentFile): Html {
  const { name = `File ${file.position}`, link, price, sizeKiB, version, distribution } = file;
  const address = price ? undefined : shop.addressOf(link);
  const remarks = [
    version,
    distribution,
    sizeKiB && size(sizeKiB * 1024),
    price && `Costs ${price}`,
    typeof link === 'string' && address && `At ${new URL(address).host}`,
    !address && 'Only through an OCS client',
  ];
  return html`<li>
    ${address ? html`<a class="button primary" href="${address}">${name}</a>` : html`<b>${name}</b>`}
    <p class="hint">${remarks.filter(Boolean).join(' · ')}</p>
  </li>`;
}

function details(shop: Shop, item: Content): Html {
  const homepage = shop.addressOf(item.detailPage);
  const tags = item.tags?.split(',').filter((tag) => tag.trim()) ?? [];
  return html`<section class="panel">
    <h2 class="label">Details</h2>
    ${facts({
      Version: item.version,
      Author: item.personId,
      Licence: item.license,
      Updated: (item.changed ?? item.created)?.slice(0, 'YYYY-MM-DD'.length),
      Downloads: item.downloads !== undefined && number(item.downloads),
      Score: item.score !== undefined && `${number(item.score)} of 100`,
      Page: homepage && html`<a href="${homepage}">${new URL(homepage).host}</a>`,
      Id: item.id,
    })}
    ${tags.length > 0 && chips(tags)}
  </section>`;
}
