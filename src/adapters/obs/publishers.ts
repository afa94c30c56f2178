import type { Caller } from '../../core/caller';
import { OcsError } from '../../core/errors';
import { CONTENT_PUBLISHER_ID, type PublisherField } from '../../core/services/buildservice/port';
import type { ContentService } from '../../core/services/content/port';
import { MAX_LINE_LENGTH, MAX_TEXT_LENGTH } from '../../core/operations/parameters';
import type { Instance } from './instance';

export const REPOSITORY_PUBLISHER_ID = '1';

export type ContentStore = Pick<
  ContentService,
  'categories' | 'add' | 'edit' | 'remove' | 'uploadDownload'
>;

export function contentStoreOf(
  { context }: Instance,
  providerId: string,
): ContentStore | undefined {
  // The embedded store has every method of its port.
  return context.embeddedContent(providerId) as ContentStore | undefined;
}

export function publisherIds(instance: Instance, providerId: string): string[] {
  const hasStore = contentStoreOf(instance, providerId) !== undefined;
  return hasStore ? [REPOSITORY_PUBLISHER_ID, CONTENT_PUBLISHER_ID] : [REPOSITORY_PUBLISHER_ID];
}

export function checkPublisherId(instance: Instance, providerId: string, id: string): void {
  if (publisherIds(instance, providerId).includes(id)) return;
  throw new OcsError('notFound', 'There is no such publisher.', { subject: 'publisher' });
}

/** What the content store asks for. The repository asks for nothing. */
export async function contentFields(instance: Instance, caller: Caller): Promise<PublisherField[]> {
  const store = contentStoreOf(instance, caller.providerId);
  if (!store) return [];

  const options = (await store.categories({}, caller)).map(({ name }) => name);
  const line = { type: 'string', maxBytes: MAX_LINE_LENGTH, required: false } as const;
  const text = { type: 'longtext', maxBytes: MAX_TEXT_LENGTH, required: false } as const;
  return [
    { name: 'Category', type: 'item', options, maxBytes: 0, required: true },
    { name: 'Name', options: [], ...line },
    { name: 'Summary', options: [], ...line },
    { name: 'Description', options: [], ...text },
    { name: 'Changelog', options: [], ...text },
  ];
}
