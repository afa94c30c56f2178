import { createHash } from 'node:crypto';
import { join } from 'node:path';
import type { Backend } from '../../../core/backend';
import type { Page } from '../../../core/services/common';
import type { Content, ContentService } from '../../../core/services/content/port';
import { contentItem } from '../../../core/services/content/topics';
import type { AdapterContext } from '../../adapter';
import { mapPage } from '../../shared/paging';
import type { Connection } from '../connect';
import type { Options } from '../options';
import { Downloads } from './downloads';
import { Keeper } from './keeper';
import { KeptFiles } from './kept-files';
import { Notes } from './notes';
import { StableLinks } from './stable-links';
import { Tickets } from './tickets';

/** With `files: redirect`, the room for the previews that the gateway's pages show. */
const PAGE_PICTURES_BYTES = 256 * 2 ** 20;

export interface Files {
  links: StableLinks;
  /** The server's content service, with gateway links in the place of its own. */
  content: ContentService;
  openFile: Backend['openFile'];
}

export function serveFiles(
  { content, linkClient }: Connection,
  options: Options,
  context: AdapterContext,
): Files {
  const kept = keptFilesOf(options, context);
  const pictureKeeper = new Keeper(kept, linkClient, context.log);
  const keeper = options.files === 'keep' ? pictureKeeper : undefined;
  const notes = keeper && new Notes(kept, context.log);
  const tickets = new Tickets(context.secrets, options.url);
  const links = new StableLinks(tickets, new URL(options.url).origin, keeper !== undefined);
  // So short a life only joins the reads that are in flight together.
  const currentItem = (id: string): Promise<Content> =>
    context.remember({ key: ['item', id], dependsOn: [contentItem(id)], ttlMs: 1 }, () =>
      content.get({ id }, {}),
    );
  const downloads = new Downloads({
    content,
    currentItem,
    links,
    tickets,
    pictureKeeper,
    keeper,
    notes,
  });

  async function seen(page: Page<Content>): Promise<Page<Content>> {
    const linked = mapPage(page, links.forItem);
    await notes?.update(linked.items);
    return linked;
  }

  return {
    links,
    openFile: (ref, { caller }) => downloads.open(ref, caller),
    content: {
      ...content,
      async list(query, caller) {
        const page = await content.list(query, caller);
        // Filtered by tags, the KDE Store leaves files out and renumbers the rest.
        return query.tags ? mapPage(page, links.forItem) : seen(page);
      },
      async get(wanted, caller) {
        const item = links.forItem(await content.get(wanted, caller));
        await notes?.update([item]);
        return item;
      },
      recommendations: async (query, caller) => seen(await content.recommendations(query, caller)),
      download: (wanted, caller) => downloads.describe(wanted, caller),
    },
  };
}

/** The folder goes by the address, so renaming the backend loses nothing. */
function keptFilesOf({ url, files, keepAtMost }: Options, { dataDir }: AdapterContext): KeptFiles {
  const folder = join(dataDir, 'kept', createHash('sha256').update(url).digest('hex').slice(0, 16));
  if (files === 'keep') return new KeptFiles(folder, keepAtMost);
  // Apart from the files, which a spell of `redirect` must not push out.
  return new KeptFiles(`${folder}-previews`, Math.min(keepAtMost, PAGE_PICTURES_BYTES));
}
