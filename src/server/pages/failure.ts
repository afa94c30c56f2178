import type { FailureKind, OcsError } from '../../core/errors';
import { html } from './html';
import type { PageContent } from './layout';
import type { Site } from './site';

const TITLES: Partial<Record<FailureKind, string>> = {
  unauthenticated: 'Please log in',
  forbidden: 'Not allowed',
  notFound: 'Not found',
  unsupported: 'Not found',
  throttled: 'Too many requests',
  unavailable: 'The store is not answering',
  internal: 'Something went wrong',
};

export function failurePage({ root }: Site, { kind, message }: OcsError): PageContent {
  const title = TITLES[kind] ?? 'This address is not valid';
  const body = html`<section class="failure">
    <h1>${title}</h1>
    <p class="lead">${message}</p>
    <a class="button" href="${root}/">To the front page</a>
  </section>`;
  return { title, body };
}
