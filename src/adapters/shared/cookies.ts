import { CookieJar } from 'tough-cookie';
import type { BackendReply } from './http';

// The gateway talks to hosts that the operator named, which may well be `localhost` or `*.test`.
const JAR_OPTIONS = { rejectPublicSuffixes: false, allowSpecialUseDomain: true };

/** The cookies of one login session. They are in a private field, so that no log can show them. */
export class Cookies {
  readonly #jar = new CookieJar(undefined, JAR_OPTIONS);

  /** The `Cookie` header for a request, where there is anything to send. */
  headerFor(url: string | URL): string | undefined {
    return this.#jar.getCookieStringSync(asSecure(url)) || undefined;
  }

  /** Keeps what the reply from `url` sets, and forgets what it deletes. */
  keep(url: string | URL, reply: Pick<BackendReply<unknown>, 'headers'>): void {
    for (const line of [reply.headers['set-cookie'] ?? []].flat()) {
      this.#jar.setCookieSync(line, asSecure(url), { ignoreError: true });
    }
  }
}

/** A backend behind a TLS proxy marks cookies `Secure` even on the plain address that we use. */
function asSecure(url: string | URL): string {
  return String(url).replace(/^http:/, 'https:');
}
