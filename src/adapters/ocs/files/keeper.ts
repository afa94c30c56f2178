import { bulkhead, BulkheadRejectedError } from 'cockatiel';
import { basename } from 'node:path';
import type { Logger } from 'pino';
import { isFailure, messageOf, OcsError } from '../../../core/errors';
import type { FileRef, FileSource } from '../../../core/files';
import { HoldOff } from '../../shared/hold-off';
import type { LinkClient } from '../links/link-client';
import { checkedBytes, MAX_PICTURE_BYTES, type RemoteFile } from './checked-bytes';
import type { KeptFiles } from './kept-files';

const FETCHES_AT_ONCE = 16;
const FETCHES_WAITING = 1000;

type Kind = 'file' | 'picture';
type Locate = () => Promise<RemoteFile> | RemoteFile;
type Store = (bytes: AsyncIterable<Buffer>) => Promise<FileSource>;

/** Serves a backend's files from disk, fetching each once. */
export class Keeper {
  private readonly fetching = new Map<string, Promise<FileSource>>();
  private readonly holdOff = new HoldOff();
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
  open(ref: FileRef, kind: Kind, locate: Locate): Promise<FileSource> {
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
    const store: Store = async (bytes) => ({ kind: 'stream', ...(await this.kept.spool(bytes)) });
    return this.fetchInTurn('file', () => file, store);
  }

  async has(ref: FileRef): Promise<boolean> {
    return (await this.kept.find(keyOf(ref))) !== undefined;
  }

  private async findOrFetch(key: string, kind: Kind, locate: Locate): Promise<FileSource> {
    const found = await this.kept.find(key);
    if (found) return onDisk(found);
    return this.fetchInTurn(kind, locate, async (bytes) => onDisk(await this.kept.put(key, bytes)));
  }

  private async fetchInTurn(kind: Kind, locate: Locate, store: Store): Promise<FileSource> {
    try {
      return await this.turns[kind].execute(async () => this.fetch(kind, await locate(), store));
    } catch (error) {
      if (!(error instanceof BulkheadRejectedError)) throw error;
      throw new OcsError('throttled', 'Too many files are waiting to be fetched.');
    }
  }

  private async fetch(kind: Kind, file: RemoteFile, store: Store): Promise<FileSource> {
    const host = `${kind} ${new URL(file.url).origin}`;
    const maxBytes = Math.min(this.kept.maxBytes, kind === 'file' ? Infinity : MAX_PICTURE_BYTES);
    this.holdOff.check(host);
    try {
      return await store(checkedBytes(this.links, file, maxBytes));
    } catch (error) {
      if (isFailure(error, 'throttled')) throw this.holdOff.begin(host, error.retryAfterMs);
      if (error instanceof OcsError && !isFailure(error, 'tooLarge')) throw error;

      // A file that there is no room for can still be had from the backend.
      this.log.warn(`A file cannot be kept: ${messageOf(error)}`);
      return { kind: 'redirect', url: file.url };
    }
  }
}

function keyOf({ key, name }: FileRef): string {
  return `file ${key}/${name}`;
}

function onDisk(path: string): FileSource {
  return { kind: 'disk', path, etag: basename(path) };
}
