import type { UserCaller } from '../../core/caller';
import { OcsError } from '../../core/errors';
import {
  Permission,
  type Share,
  type ShareSettings,
  ShareType,
  type SharingService,
} from '../../core/services/sharing/port';
import { asExtra, dataOf, type NextcloudApi, type Schemas } from './api';
import type { components } from './api.generated';
import { refusal } from './replies';

const SHARES = '/ocs/v2.php/apps/files_sharing/api/v1/shares';
const SHARE = `${SHARES}/{id}` as const;

const FOLDER_PERMISSIONS = Permission.create | Permission.delete;

/** Tells Nextcloud's clients that a link has a password, where Nextcloud gives its hash. */
const HIDDEN_PASSWORD = 'redacted';

type ShareFields =
  components['requestBodies']['ShareChange']['content']['application/x-www-form-urlencoded'];

export function sharingService(api: NextcloudApi): SharingService {
  async function get({ id }: { id: string }, caller: UserCaller): Promise<Share> {
    const [share] = await dataOf(api.as(caller).GET(SHARE, { params: ofShare(id) }));
    if (!share) throw unknownShare();
    return toShare(share);
  }

  /** 2.0 sets 31 on a file. Nextcloud trims that when it makes a share, but refuses it later. */
  async function fitting(id: string, wanted: number, caller: UserCaller): Promise<number> {
    if ((wanted & FOLDER_PERMISSIONS) === 0) return wanted;
    const { itemType } = await get({ id }, caller);
    return itemType === 'file' ? wanted & ~FOLDER_PERMISSIONS : wanted;
  }

  return {
    get,

    async list({ path, sharedWithMe, reshares, subfiles }, caller) {
      const query = {
        path,
        shared_with_me: ifSet(sharedWithMe),
        reshares: ifSet(reshares),
        subfiles: ifSet(subfiles),
      };
      return (await dataOf(api.as(caller).GET(SHARES, { params: { query } }))).map(toShare);
    },

    async create({ path, shareType, shareWith, ...settings }, caller) {
      const body = { path, shareType, shareWith, ...toFields(settings) };
      return toShare(await dataOf(api.as(caller).POST(SHARES, { body })));
    },

    async update({ id, ...settings }, caller) {
      const permissions = settings.permissions && (await fitting(id, settings.permissions, caller));
      const body = toFields({ ...settings, permissions });
      const subject = settings.publicUpload ? 'publicUpload' : undefined;
      const client = api.as(caller, { 403: refusal('forbidden', 'You may not do this.', subject) });
      return toShare(await dataOf(client.PUT(SHARE, { params: ofShare(id), body })));
    },

    async remove({ id }, caller) {
      await api.as(caller).DELETE(SHARE, { params: ofShare(id) });
    },
  };
}

/** Other names below `shares/`, such as `pending`, are calls of their own. */
function ofShare(id: string): { path: { id: string } } {
  if (!/^\d+$/.test(id)) throw unknownShare();
  return { path: { id } };
}

function unknownShare(): OcsError {
  return new OcsError('notFound', 'There is no such share.');
}

function ifSet(flag: boolean): string | undefined {
  return flag ? 'true' : undefined;
}

function toFields({ vendorSettings, publicUpload, ...rest }: ShareSettings): ShareFields {
  // ownCloud's `name` of a link is Nextcloud's `label`.
  const { name, label = name, ...others } = vendorSettings;
  return { ...others, ...rest, label, publicUpload: publicUpload?.toString() };
}

function toShare(share: Schemas['Share']): Share {
  const { id, item_type, share_type, share_with, path, permissions, ...others } = share;
  const { expiration, token, uid_owner, displayname_owner, password, ...rest } = others;
  const [expires, expiresAtTime] = expiration?.split(' ') ?? [];
  // A link's `share_with` is the hash of its password too.
  const isLink = share_type === ShareType.link;
  return {
    id,
    itemType: item_type,
    shareType: share_type,
    shareWith: isLink ? undefined : (share_with ?? undefined),
    path: path ?? '',
    permissions,
    expires,
    expiresAtTime,
    token: token ?? undefined,
    ownerId: uid_owner,
    ownerName: displayname_owner,
    extra: {
      ...asExtra(rest),
      password: password && HIDDEN_PASSWORD,
      name: isLink ? share.label : undefined,
    },
  };
}
