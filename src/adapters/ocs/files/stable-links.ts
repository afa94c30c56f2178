import type { FileRef, Link } from '../../../core/files';
import type { Content, ContentFile } from '../../../core/services/content/port';
import { webAddress } from '../links/web-address';
import { fileNameOf, fingerprintOf, isOnOffer, nameFromLink } from './identity';
import type { Tickets } from './tickets';

/** Puts the gateway's links in the place of a backend's. */
export class StableLinks {
  constructor(
    private readonly tickets: Tickets,
    private readonly backendOrigin: string,
    private readonly keepsPictures: boolean,
  ) {}

  readonly forItem = (item: Content): Content => ({
    ...item,
    files: item.files.map((file) => ({ ...file, link: this.forFile(item, file) ?? file.link })),
    previews: item.previews.map(({ position, picture, thumbnail }) => ({
      position,
      picture: this.forPicture(picture),
      thumbnail: this.forPicture(thumbnail),
    })),
  });

  readonly forAvatar = <Owner extends { avatar?: Link }>(owner: Owner): Owner => ({
    ...owner,
    avatar: this.forPicture(owner.avatar),
  });

  /** Gives `undefined` for a file that the gateway does not stand in for. */
  forFile(item: Content, file: ContentFile): FileRef | undefined {
    if (!isOnOffer(file, this.backendOrigin)) return undefined;
    const fingerprint = fingerprintOf(item, file);
    const key = this.tickets.write({ kind: 'file', itemId: item.id, fingerprint });
    return key === undefined ? undefined : { key, name: fileNameOf(file) };
  }

  readonly pictureAt = (link: Link | undefined): FileRef | undefined => {
    const url = webAddress(link);
    const key = url && this.tickets.write({ kind: 'picture', url: url.href });
    return key ? { key, name: nameFromLink(url) } : undefined;
  };

  private forPicture(link: Link | undefined): Link | undefined {
    return this.keepsPictures ? (this.pictureAt(link) ?? link) : link;
  }
}
