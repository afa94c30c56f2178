import { dataIn, exchanges, recorded } from './recordings';
import type { Question } from './replay';

/** More failures than this from one address lock it out. */
const FAILURES_ALLOWED = 10;

/** Counts failures by address, as Nextcloud does for logins and, apart from them, for links. */
export class Throttle {
  private failures: { address: string; login: string }[] = [];

  countFor(address: string) {
    return this.failures.filter((failure) => failure.address === address).length;
  }

  locksOut(address: string) {
    return this.countFor(address) > FAILURES_ALLOWED;
  }

  fail(address: string, login: string) {
    this.failures.push({ address, login });
  }

  forgive(address: string, login: string) {
    this.failures = this.failures.filter((one) => one.address !== address || one.login !== login);
  }
}

/** Who can log in. It starts with the people of the recordings, and follows replayed changes. */
export class Accounts {
  readonly passwords = new Map(
    ['admin', 'alice', 'bob', 'carol', 'dave'].map((id) => [id, `${id}-pass-0001`]),
  );

  private readonly appPasswords = new Map([
    [dataIn(recorded('get an app password')).apppassword, 'alice'],
  ]);

  private readonly links = new Set(
    exchanges()
      .filter(({ request }) => request.path.startsWith('/public.php/webdav'))
      .filter(({ response }) => response.status < 400)
      .map(({ login }) => login),
  );

  userWith(login: string, secret: string) {
    const id = login.toLowerCase().replace(/@cloud\.example$/, '');
    const isRight = this.passwords.get(id) === secret || this.appPasswords.get(secret) === id;
    return isRight ? id : undefined;
  }

  userWithToken(token: string) {
    return this.appPasswords.get(token);
  }

  hasLink(login: string) {
    return this.links.has(login);
  }

  follow({ method, path, parameters }: Question) {
    const [, isUsers, user] = /^\/ocs\/v2.php\/cloud\/(users)(?:\/([^/]+))?$/.exec(path) ?? [];
    if (!isUsers) return;
    if (method === 'POST') this.passwords.set(parameters.userid, parameters.password);
    if (method === 'DELETE') this.passwords.delete(decodeURIComponent(user));
    if (method === 'PUT' && parameters.key === 'password') {
      this.passwords.set(decodeURIComponent(user), parameters.value);
    }
  }
}
