import { VERSION } from '../../core/version';
import { type Html, html, type Part } from './html';
import type { Site } from './site';

export interface PageContent {
  title: string;
  body: Part;
}

/** Nothing runs, and nothing is loaded from or sent to another site. */
export const PAGE_HEADERS = {
  'Content-Security-Policy':
    "default-src 'none'; style-src 'self'; img-src 'self'; form-action 'self'; " +
    "base-uri 'none'; frame-ancestors 'none'",
  'Referrer-Policy': 'no-referrer',
  // A crawler would walk every page of the store behind the gateway.
  'X-Robots-Tag': 'noindex, nofollow',
};

export function layout({ root }: Site, { title, body }: PageContent, hasStatus: boolean): Html {
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>${title} · OCS gateway</title>
        <link rel="icon" href="${root}/assets/icon.svg" />
        <link rel="stylesheet" href="${root}/assets/style.css" />
      </head>
      <body>
        <header class="top">
          <a class="brand" href="${root}/">
            <img src="${root}/assets/icon.svg" alt="" width="26" height="26" /> OCS gateway
          </a>
          <nav aria-label="Gateway">
            <a href="${root}/openapi.json">OpenAPI</a>
            ${hasStatus && html`<a href="${root}/status/">Status</a>`}
          </nav>
        </header>
        <main>${body}</main>
        <footer>ocs-gateway ${VERSION} · Open Collaboration Services 1.6 and 2.0</footer>
      </body>
    </html>`;
}

/** Terms with their values. One without a value is left out. */
export function facts(entries: Record<string, Part>): Html {
  const rows = Object.entries(entries).map(
    ([term, value]) =>
      (!!value || value === 0) &&
      html`<div>
        <dt>${term}</dt>
        <dd>${value}</dd>
      </div>`,
  );
  return html`<dl class="facts">${rows}</dl>`;
}

export function chips(words: string[]): Html {
  return html`<ul class="chips">
    ${words.map((word) => html`<li>${word}</li>`)}
  </ul>`;
}
