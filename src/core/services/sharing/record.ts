import type { Dialect } from '../../envelope/surface';
import type { Fields } from '../../envelope/value';
import { Permission, type Share, ShareType } from './port';

export function shareFields(share: Share, { vendorForm }: Dialect): Fields {
  const { id, permissions, expiration } = vendorForm ? asVendorsWrite(share) : asSpecified(share);
  return {
    id,
    item_type: share.itemType,
    share_type: share.shareType,
    share_with: share.shareWith ?? null,
    path: share.path,
    permissions,
    expiration,
    token: share.token ?? null,
    uid_owner: share.ownerId,
    displayname_owner: share.ownerName,
    ...share.extra,
  };
}

function asVendorsWrite({ id, permissions, expires, expiresAtTime = '00:00:00' }: Share): Fields {
  return { id, permissions, expiration: expires ? `${expires} ${expiresAtTime}` : null };
}

function asSpecified({ id, shareType, permissions, expires }: Share): Fields {
  // Nextcloud adds `share` to a link of its own accord, so that other servers can mount it.
  const isReadOnlyLink =
    shareType === ShareType.link && permissions === (Permission.read | Permission.share);
  return {
    id: /^[1-9]\d{0,14}$/.test(id) ? Number(id) : id,
    permissions: isReadOnlyLink ? Permission.read : permissions,
    expiration: expires ?? null,
  };
}
