import type { Caller } from '../../../core/caller';
import { isFailure, isOutage, OcsError } from '../../../core/errors';
import type { FileRef, FileSource, Link } from '../../../core/files';
import type { Content, ContentFile, Download } from '../../../core/services/content/port';
import { webAddress } from '../links/web-address';
import type { RemoteContent } from '../services/content';
import { isPaid, leadsTo, md5Of, nameFromLink } from './identity';
import type { Keeper } from './keeper';
import type { Notes } from './notes';
import { locate } from './locate';
import type { RemoteFile } from './checked-bytes';
import type { StableLinks } from './stable-links';
import type { Tickets } from './tickets';

const ZSYNC = '.zsync';

export interface DownloadParts {
  content: RemoteContent;
  /** An item as a stranger sees it now, never from a cache: an old one would name old bytes. */
  currentItem: (id: string) => Promise<Content>;
  links: StableLinks;
  tickets: Tickets;
  pictureKeeper: Keeper;
  /** With `files: keep`. */
  keeper?: Keeper;
  notes?: Notes;
}

/** Answers `content/download` with a gateway link, and that link with the file. */
export class Downloads {
  constructor(private readonly parts: DownloadParts) {}

  async describe(wanted: { id: string; position: number }, caller: Caller): Promise<Download> {
    try {
      const item = await this.publicItem(wanted.id);
      const download = await this.parts.content.download(wanted, caller);
      return { ...download, link: this.linkFor(download, item, wanted.position) };
    } catch (error) {
      const kept = isOutage(error) && (await this.describeKept(wanted.id, wanted.position));
      if (!kept) throw error;
      return kept;
    }
  }

  async open(ref: FileRef, caller: Caller): Promise<FileSource> {
    const { tickets, keeper, pictureKeeper } = this.parts;
    const ticket = tickets.read(ref.key);
    if (ticket?.kind === 'file') {
      const find = (): Promise<RemoteFile> => this.find(ticket.itemId, ref, caller);
      return keeper ? keeper.open(ref, 'file', find) : redirectTo(await find());
    }
    if (ticket?.kind === 'picture' && ref.name === nameFromLink(ticket.url)) {
      const picture = { url: ticket.url, name: ref.name };
      return pictureKeeper.open(ref, 'picture', () => picture);
    }
    if (ticket?.kind === 'personal') {
      const file = { ...ticket, name: ref.name };
      return keeper ? keeper.relay(file) : redirectTo(file);
    }
    throw noSuchFile();
  }

  private async publicItem(id: string): Promise<Content | undefined> {
    try {
      const item = await this.parts.currentItem(id);
      await this.parts.notes?.write(this.parts.links.forItem(item));
      return item;
    } catch (error) {
      if (isFailure(error, 'notFound', 'forbidden', 'unauthenticated')) return undefined;
      throw error;
    }
  }

  private linkFor(
    { link }: Download,
    item: Content | undefined,
    position: number,
  ): Link | undefined {
    const url = webAddress(link)?.href;
    if (!url) return link;

    const named = item?.files.filter((each) => leadsTo(url, each)) ?? [];
    const file = named.find((each) => each.position === position) ?? named[0];
    if (item && file && !isPaid(file)) return this.parts.links.forFile(item, file) ?? link;

    // The gateway could not get this link again without the caller's login.
    const md5 = file && md5Of(file);
    const key = this.parts.keeper && this.parts.tickets.write({ kind: 'personal', url, md5 });
    return key ? { key, name: nameFromLink(url) } : link;
  }

  private async describeKept(id: string, position: number): Promise<Download | undefined> {
    const { keeper, notes } = this.parts;
    const file = (await notes?.filesOf(id))?.find((each) => each.position === position);
    if (typeof file?.link !== 'object' || !(await keeper?.has(file.link))) return undefined;

    const { link, way, packageName, repository, gpgFingerprint, gpgSignature } = file;
    return { link, way, packageName, repository, gpgFingerprint, gpgSignature };
  }

  private async find(itemId: string, ref: FileRef, caller: Caller): Promise<RemoteFile> {
    const { content, links } = this.parts;
    const item = await this.publicItem(itemId);
    if (!item) throw noSuchFile();
    const fileWith = (test: (own: FileRef) => boolean): ContentFile | undefined =>
      item.files.find((file) => {
        const own = links.forFile(item, file);
        return own !== undefined && test(own);
      });

    const file = fileWith(({ key, name }) => key === ref.key && name === ref.name);
    if (file) return locate(content, item, file, caller);

    // AppImageUpdate puts `.zsync` after a file's link. The KDE Store makes one where none is listed.
    const target = fileWith(({ key, name }) => key === ref.key && name + ZSYNC === ref.name);
    if (!target) throw noSuchFile();
    const listed = fileWith(({ name }) => name === ref.name);
    if (listed) return locate(content, item, listed, caller);

    const url = new URL((await locate(content, item, target, caller)).url);
    url.pathname += ZSYNC;
    return { url: url.href, name: ref.name };
  }
}

function redirectTo({ url }: RemoteFile): FileSource {
  return { kind: 'redirect', url };
}

function noSuchFile(): OcsError {
  return new OcsError('notFound', 'There is no such file, or it has been replaced.');
}
