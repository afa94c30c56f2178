import { LRUCache } from 'lru-cache';
import { readFile } from 'node:fs/promises';
import type { Logger } from 'pino';
import { messageOf } from '../../../core/errors';
import type { Content, ContentFile } from '../../../core/services/content/port';
import type { KeptFiles } from './kept-files';

const MAX_REMEMBERED_ITEMS = 20_000;

/** The files of each downloaded item as they were last seen, for use while the backend is down. */
export class Notes {
  /** Spares a listing the disk for items whose files are as they were. */
  private readonly lastSeen = new LRUCache<string, string>({ max: MAX_REMEMBERED_ITEMS });

  constructor(
    private readonly kept: KeptFiles,
    private readonly log: Logger,
  ) {}

  async filesOf(itemId: string): Promise<ContentFile[] | undefined> {
    const note = await this.read(itemId);
    return note === undefined ? undefined : (JSON.parse(note) as ContentFile[]);
  }

  async write(item: Content): Promise<void> {
    // Only the gateway's own links are worth keeping, and the backend's may be secrets.
    const note = JSON.stringify(item.files.filter(({ link }) => typeof link === 'object'));
    this.lastSeen.set(item.id, outlineOf(item));
    if (note === (await this.read(item.id))) return;

    await this.kept.put(keyOf(item.id), note).catch((error: unknown) => {
      this.log.warn(`An item's files cannot be noted: ${messageOf(error)}`);
    });
  }

  /** A client that has seen a new version must not be given the old one in an outage. */
  async update(items: Content[]): Promise<void> {
    const changed = items.filter((item) => this.lastSeen.get(item.id) !== outlineOf(item));
    await Promise.all(
      changed.map(async (item) => {
        if (await this.kept.find(keyOf(item.id))) await this.write(item);
        else this.lastSeen.set(item.id, outlineOf(item));
      }),
    );
  }

  private async read(itemId: string): Promise<string | undefined> {
    const path = await this.kept.find(keyOf(itemId));
    return path === undefined ? undefined : readFile(path, 'utf8').catch(() => undefined);
  }
}

function keyOf(itemId: string): string {
  return `note ${itemId}`;
}

function outlineOf({ files }: Content): string {
  return files
    .map(({ position, link }) => typeof link === 'object' && [position, link.key, link.name])
    .join();
}
