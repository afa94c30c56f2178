import { LRUCache } from 'lru-cache';
import { z } from 'zod';
import type { Caller } from '../../../core/caller';
import { isFailure, OcsError } from '../../../core/errors';
import type { FileRef, FileSource } from '../../../core/files';
import type { Client, Connection } from '../api/connection';
import { type Item, itemDetails } from './items';

const PURPOSE = 'open-xchange download';
/** Sealed texts grow in steps, so that a link does not tell how long a password is. */
const STEP = 128;
const MAX_REFUSED_LOGINS = 10_000;

const grant = z.object({
  login: z.string(),
  secret: z.string(),
  file: z.object({ folder: z.string(), id: z.string(), version: z.string().optional() }),
  expires: z.number(),
});

type Grant = z.output<typeof grant>;

/**
 * Links that work without a login: each is an encrypted grant for one version of one file. It
 * holds the login rather than a session, since the server ties a session to one replica's address.
 */
export class DownloadLinks {
  /** Links bypass the gateway's guard on failed logins, so a refused one is not tried again. */
  private readonly refused: LRUCache<string, true>;

  constructor(
    private readonly connection: Connection,
    private readonly lifetimeMs: number,
  ) {
    this.refused = new LRUCache({ max: MAX_REFUSED_LOGINS, ttl: lifetimeMs });
  }

  linkTo(item: Item, { credentials }: Caller): FileRef | undefined {
    if (!item.filename || credentials?.kind !== 'password') return undefined;

    const json = JSON.stringify({
      login: credentials.login,
      secret: credentials.secret,
      file: { folder: item.folder_id, id: item.id, version: item.version },
      expires: Date.now() + this.lifetimeMs,
    } satisfies Grant);
    const padded = json + ' '.repeat(STEP - (Buffer.byteLength(json) % STEP));
    return { key: this.connection.context.secrets.seal(this.purpose, padded), name: item.filename };
  }

  async open({ key }: FileRef): Promise<FileSource> {
    const json = this.connection.context.secrets.unseal(this.purpose, key);
    const granted = json === undefined ? undefined : grant.parse(JSON.parse(json));
    if (!granted || granted.expires < Date.now()) throw deadLink();

    const { login, secret, file } = granted;
    const who = this.connection.context.secrets.sign(PURPOSE, JSON.stringify([login, secret]));
    if (this.refused.has(who)) throw deadLink();
    try {
      const client = await this.connection.as({ credentials: { kind: 'password', login, secret } });
      return await stream(client, file);
    } catch (error) {
      if (!isFailure(error, 'unauthenticated')) throw error;
      this.refused.set(who, true);
      throw deadLink();
    }
  }

  /** A link of one backend must never make another send the login to its own server. */
  private get purpose(): string {
    return `${PURPOSE} ${this.connection.context.name}`;
  }
}

async function stream(client: Client, file: Grant['file']): Promise<FileSource> {
  const details = { module: 'infostore', action: 'get', query: file };
  const { file_size: size, file_mimetype: contentType } = await client.call(details, itemDetails);
  // Without `delivery`, the server rewrites web pages and turns pictures.
  const query = { ...file, delivery: 'download' };
  const body = await client.download({ module: 'infostore', action: 'document', query });
  return { kind: 'stream', body, size, contentType };
}

function deadLink(): OcsError {
  return new OcsError('notFound', 'This link is not valid, or no longer. Ask for a new one.');
}
