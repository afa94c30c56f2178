import { Transform } from 'node:stream';
import { OcsError } from '../../core/errors';
import { isWithin, type RelayRoute, staysInPlace } from '../../core/relay';
import type { Visit } from '../visit';

const HREF = '<d:href>';
const ORIGIN = /^https?:\/\/[^/]*/i;

/** WebDAV names files by whole paths, which begin differently for the client and the backend. */
export class Rebasing {
  /** These three have no final slash. */
  private readonly backendUrl: string;
  private readonly backendBase: string;
  private readonly clientBase: string;

  constructor(
    { gatewayUrl, namesProvider, provider }: Visit,
    private readonly route: RelayRoute,
  ) {
    this.backendUrl = route.relay.target.replace(/\/$/, '');
    this.backendBase = this.backendUrl.replace(ORIGIN, '');
    this.clientBase = gatewayUrl.replace(ORIGIN, '') + (namesProvider ? `/${provider.id}` : '');
  }

  get changesPaths(): boolean {
    return this.backendBase !== this.clientBase;
  }

  /** Where a file is to be moved or copied, as the backend knows the place. */
  destination(given: string): string {
    const path = given.replace(ORIGIN, '');
    if (!isWithin(path, this.clientBase + this.route.folder) || !staysInPlace(path)) {
      throw new OcsError('forbidden', `The destination must lie below ${this.route.folder}.`);
    }
    return this.backendUrl + path.slice(this.clientBase.length);
  }

  /** An address in a reply's header. One that the gateway does not relay is left as it is. */
  location(given: string): string {
    const path = isWithin(given, this.backendUrl) ? given.replace(ORIGIN, '') : given;
    const isRelayed = isWithin(path, this.backendBase + this.route.folder);
    return isRelayed ? this.clientBase + path.slice(this.backendBase.length) : given;
  }

  /** Rewrites the paths in a listing as it streams by. */
  listing(): Transform {
    const theirs = `${HREF}${this.backendBase}/`;
    const ours = `${HREF}${this.clientBase}/`;
    let held = '';
    return new Transform({
      // As Latin-1, any bytes come through whole, wherever a chunk ends.
      transform(chunk: Buffer, _encoding, done) {
        const text = held + chunk.toString('latin1');
        const tail = text.slice(Math.max(text.lastIndexOf('<'), 0));
        held = tail.length < theirs.length && theirs.startsWith(tail) ? tail : '';
        const whole = text.slice(0, text.length - held.length);
        done(null, Buffer.from(whole.split(theirs).join(ours), 'latin1'));
      },
      flush: (done) => done(null, Buffer.from(held, 'latin1')),
    });
  }
}
