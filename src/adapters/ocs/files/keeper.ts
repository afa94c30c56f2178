import { bulkhead, BulkheadRejectedError } from 'cockatiel';
import { open, readFile, rm, writeFile } from 'node:fs/promises';
import { basename } from 'node:path';
import type { Logger } from 'pino';
import { isFailure, messageOf, OcsError } from '../../../core/errors';
import type { FileRef, FileSource } from '../../../core/files';
import type { Content, ContentFile } from '../../../core/services/content/port';
import type { LinkClient } from '../links/link-client';
import type { KeptFiles } from './kept-files';
import { MAX_PICTURE_BYTES, type RemoteFile, saveFile } from './save';

const FETCHES_AT_ONCE = 16;
const FETCHES_WAITING = 1000;

/** Serves a backend's files from disk, fetching each once. */
export class Keeper {
  private readonly fetching = new Map<string, Promise<FileSource>>();
  /** Large files must not hold up the pictures of a listing. */
  private readonly turns = {
    file: bulkhead(FETCHES_AT_ONCE, FETCHES_WAITING),
    picture: bulkhead(FETCHES_AT_ONCE, FETCHES_WAITING),
  };

  constructor(
    private readonly kept: KeptFiles,
    private readonly links: LinkClient,
    private readonly log: Logger,
  ) {}

  /** `locate` is called only for a file that is not on disk, and once for a crowd. */
  open(
    ref: FileRef,
    kind: 'file' | 'picture',
    locate: () => Promise<RemoteFile> | RemoteFile,
  ): Promise<FileSource> {
    const key = keyOf(ref);
    let source = this.fetching.get(key);
    if (!source) {
      source = this.findOrFetch(key, kind, locate).finally(() => this.fetching.delete(key));
      this.fetching.set(key, source);
    }
    return source;
  }

  /** Checks and hands on a file that is one caller's, and keeps no copy. */
  relay(file: RemoteFile): Promise<FileSource> {
    return this.inTurn('file', () =>
      this.orRedirect(file, async () => {
        const path = await this.kept.scratchPath();
        const size = await saveFile(this.links, file, path, this.kept.maxBytes);
        const handle = await open(path);
        await rm(path);
        return { kind: 'stream', body: handle.createReadStream(), size };
      }),
    );
  }

  async has(ref: FileRef): Promise<boolean> {
    return (await this.kept.find(keyOf(ref))) !== undefined;
  }

  /** An item's files as they were last seen, for use while the backend is down. */
  async notedFiles(itemId: string): Promise<ContentFile[] | undefined> {
    const note = await this.readNote(itemId);
    return note === undefined ? undefined : (JSON.parse(note) as ContentFile[]);
  }

  async note({ id, files }: Content): Promise<void> {
    // Only the gateway's own links are worth keeping, and the backend's may be secrets.
    const note = JSON.stringify(files.filter(({ link }) => typeof link === 'object'));
    if (note === (await this.readNote(id))) return;
    await this.kept
      .put(`note ${id}`, async (path) => {
        await writeFile(path, note, { flush: true });
        return Buffer.byteLength(note);
      })
      .catch((error: unknown) => this.warn(error));
  }

  /** A client that has seen a new version must not be given the old one in an outage. */
  async updateNotes(items: Content[]): Promise<void> {
    await Promise.all(
      items.map(async (item) => {
        if (await this.kept.find(`note ${item.id}`)) await this.note(item);
      }),
    );
  }

  private async readNote(itemId: string): Promise<string | undefined> {
    const path = await this.kept.find(`note ${itemId}`);
    return path === undefined ? undefined : readFile(path, 'utf8').catch(() => undefined);
  }

  private async findOrFetch(
    key: string,
    kind: 'file' | 'picture',
    locate: () => Promise<RemoteFile> | RemoteFile,
  ): Promise<FileSource> {
    const found = await this.kept.find(key);
    if (found) return onDisk(found);

    const maxBytes = Math.min(this.kept.maxBytes, kind === 'file' ? Infinity : MAX_PICTURE_BYTES);
    return this.inTurn(kind, async () => {
      const file = await locate();
      return this.orRedirect(file, async () =>
        onDisk(await this.kept.put(key, (path) => saveFile(this.links, file, path, maxBytes))),
      );
    });
  }

  private inTurn(kind: 'file' | 'picture', fetch: () => Promise<FileSource>): Promise<FileSource> {
    return this.turns[kind].execute(fetch).catch((error: unknown) => {
      if (!(error instanceof BulkheadRejectedError)) throw error;
      throw new OcsError('throttled', 'Too many files are waiting to be fetched.');
    });
  }

  /** A file that there is no room for can still be had from the backend. */
  private async orRedirect(
    file: RemoteFile,
    fetch: () => Promise<FileSource>,
  ): Promise<FileSource> {
    try {
      return await fetch();
    } catch (error) {
      if (error instanceof OcsError && !isFailure(error, 'tooLarge')) throw error;
      this.warn(error);
      return { kind: 'redirect', url: file.url };
    }
  }

  private warn(error: unknown): void {
    this.log.warn(`A file cannot be kept: ${messageOf(error)}`);
  }
}

function keyOf({ key, name }: FileRef): string {
  return `file ${key}/${name}`;
}

function onDisk(path: string): FileSource {
  return { kind: 'disk', path, etag: basename(path) };
}
