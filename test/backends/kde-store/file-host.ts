import { createHmac, randomBytes } from 'node:crypto';
import type { ServerResponse } from 'node:http';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { StoreFile, StoreItem } from './catalogue';

/** `refusal200` is the ban's error body sent with HTTP 200; `cutOff` ends halfway through. */
export type FileFault = 'html' | 'refusal200' | 'wrongBytes' | 'cutOff' | 'hang';

const LINK_SECONDS = 3600;
const REQUESTS_A_MINUTE = 10;
const BAN_SECONDS = 180;
const DOWNLOAD_PATH = /^\/api\/files\/download\/j\/[\w-]+\.([\w-]+)\.[\w-]+\/([^/]+)$/;

/** The address that the store signs into links. It must not reach the gateway's clients. */
export const ASKER_ADDRESS = '192.0.2.7';

export const PICTURE = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==',
  'base64',
);

export class FileHost {
  url = '';
  fault?: FileFault;
  /** Whether more than 10 downloads in a minute bring a ban. */
  limited = false;
  /** The names of the files and pictures that were asked for. */
  requests: string[] = [];
  bans = 0;

  private readonly key = randomBytes(16);
  private recent: number[] = [];
  private bannedUntil = 0;

  constructor(private readonly store: { items: StoreItem[]; now: () => number }) {}

  linkTo(item: StoreItem, file: StoreFile) {
    const id = `${item.id}:${file.md5.slice(0, 8)}`;
    const t = Math.floor(this.store.now() / 1000) + LINK_SECONDS;
    const claims = { id, s: this.hash(id, t), t, stip: ASKER_ADDRESS };
    const signed = [{ alg: 'HS256' }, claims]
      .map((part) => Buffer.from(JSON.stringify(part)).toString('base64url'))
      .join('.');
    const token = `${signed}.${createHmac('sha256', this.key).update(signed).digest('base64url')}`;
    return `${this.url}/api/files/download/j/${token}/${encodeURIComponent(file.name)}`;
  }

  pictureLink(name: string, size: string) {
    return URL.canParse(name) ? name : `${this.url}/cache/${size}/img/${name}`;
  }

  serves(path: string) {
    return path.startsWith('/api/files/') || path.startsWith('/cache/');
  }

  answer(path: string, response: ServerResponse) {
    const name = decodeURIComponent(path.slice(path.lastIndexOf('/') + 1));
    this.requests.push(name);
    if (this.fault === 'hang') return;
    if (this.fault === 'html') {
      response.setHeader('content-type', 'text/html');
      return response.end('<!DOCTYPE html><html><body>Checking your browser</body></html>');
    }
    if (this.fault === 'refusal200') return refuse(response, 200, 'too many requests', BAN_SECONDS);
    if (path.startsWith('/cache/')) {
      return response.writeHead(200, { 'content-type': 'image/png' }).end(PICTURE);
    }

    const banSeconds = this.countRequest();
    if (banSeconds > 0) return refuse(response, 429, 'too many requests', banSeconds);
    const [, payload = ''] = DOWNLOAD_PATH.exec(path) ?? [];
    const { id, s, t } = claimsIn(payload);
    if (s !== this.hash(id, t)) return refuse(response, 400, 'link invalid');
    if (t * 1000 < this.store.now()) return refuse(response, 410, 'link expired');

    const file = this.store.items
      .find((item) => id.startsWith(`${item.id}:`))
      ?.files.find(({ md5 }) => id.endsWith(md5.slice(0, 8)));
    if (!file) return refuse(response, 404, `file not found (id: ${id})`);
    if (file.redirectTo) return response.writeHead(302, { location: file.redirectTo }).end();
    if (name === `${file.name}.zsync`) {
      return response.end(`zsync: 0.6.2\nLength: ${file.size}\nURL: ${file.name}\n\n`);
    }
    this.send(file, response);
  }

  private send(file: StoreFile, response: ServerResponse) {
    response.writeHead(200, {
      'content-type': 'application/octet-stream',
      'content-length': file.size,
    });
    if (this.fault === 'wrongBytes') response.end(Buffer.alloc(file.size, '?'));
    else if (this.fault === 'cutOff') {
      response.write(Buffer.alloc(file.size >> 1, '?'), () => response.destroy());
    } else pipeline(Readable.from(file.chunks()), response).catch(() => undefined);
  }

  /** Gives the seconds of ban that are left. */
  private countRequest() {
    if (!this.limited) return 0;
    const now = this.store.now();
    this.recent = [...this.recent.filter((time) => time > now - 60_000), now];
    if (this.recent.length > REQUESTS_A_MINUTE && now >= this.bannedUntil) {
      this.bannedUntil = now + BAN_SECONDS * 1000;
      this.bans++;
    }
    return Math.ceil((this.bannedUntil - now) / 1000);
  }

  private hash(id: string, expiry: number) {
    return createHmac('md5', this.key).update(`${id} ${expiry}`).digest('hex');
  }
}

function claimsIn(payload: string): { id: string; s: string; t: number } {
  try {
    return JSON.parse(Buffer.from(payload, 'base64url').toString());
  } catch {
    return { id: '', s: '', t: 0 };
  }
}

function refuse(response: ServerResponse, status: number, message: string, seconds?: number) {
  if (status === 429) response.setHeader('retry-after', String(seconds));
  const wait = seconds ? `<retry_after>${seconds}</retry_after>\n` : '';
  response
    .writeHead(status, { 'content-type': 'application/xml' })
    .end(`<response>\n<status>error</status>\n<message>${message}</message>\n${wait}</response>\n`);
}
