import { LRUCache } from 'lru-cache';
import type { Credentials } from '../../core/caller';
import { OcsError } from '../../core/errors';
import type { Secrets } from '../../core/secrets';

const DEFAULT_LIMITS: SessionLimits = {
  max: 10_000,
  maxPerUser: 4,
  idleMs: 30 * 60_000,
  recheckMs: 5 * 60_000,
};
const LOGOUTS_AT_ONCE = 8;
const CLOSING_MS = 3000;

/** How one backend begins and ends its login sessions. */
export interface SessionProtocol<Session> {
  /** Gives `undefined` for a refused login. Any other trouble is thrown. */
  logIn: (credentials: Credentials) => Promise<Session | undefined>;
  /** A failure is ignored: the backend ends idle sessions itself. */
  logOut: (session: Session) => Promise<unknown>;
  /** Whose session it is, as the backend spells the name. */
  userOf: (session: Session) => string;
  /**
   * Stands in for the fresh login that proves a secret every `recheckMs`, so it must notice a
   * changed one. After `false` the secret is tried in a login; after `refused` it is not.
   */
  isAlive?: (session: Session, credentials: Credentials) => Promise<boolean | 'refused'>;
}

export interface SessionLimits {
  /** Past it, the session that was used least recently is logged out. */
  max: number;
  /** A user has several where they use several secrets, or several spellings of their name. */
  maxPerUser: number;
  idleMs: number;
  /** A changed password is noticed by the first call after this time. */
  recheckMs: number;
}

/** Thrown by the work given to `use`, where the backend refused the session and did nothing. */
export class SessionExpired extends Error {
  override readonly name = 'SessionExpired';
}

interface Held<Session> {
  session: Session;
  provenAt: number;
  /** Calls under way. A dropped session is logged out after the last of them. */
  calls: number;
  isDropped: boolean;
}

/** The login sessions that this process holds at one backend. They never leave its memory. */
export class LoginSessions<Session> {
  readonly #limits: SessionLimits;
  readonly #held: LRUCache<string, Held<Session>>;
  readonly #keysByUser = new Map<string, Set<string>>();
  readonly #proving = new Map<string, Promise<Held<Session> | undefined>>();
  readonly #toLogOut: Session[] = [];
  readonly #loggingOut = new Set<Promise<void>>();
  #isClosed = false;

  constructor(
    private readonly secrets: Secrets,
    private readonly protocol: SessionProtocol<Session>,
    limits: Partial<SessionLimits> = {},
  ) {
    this.#limits = { ...DEFAULT_LIMITS, ...limits };
    this.#held = new LRUCache({
      max: this.#limits.max,
      ttl: this.#limits.idleMs,
      ttlAutopurge: true,
      updateAgeOnGet: true,
      dispose: (held, key) => this.retire(held, key),
    });
  }

  /** For `Authenticator.check`: the session, or `undefined` where the login is refused. */
  async check(credentials: Credentials): Promise<Session | undefined> {
    return (await this.find(this.keyOf(credentials), credentials))?.session;
  }

  /** Runs `work` in the caller's session, and once more in a new one after `SessionExpired`. */
  async use<T>(
    credentials: Credentials | undefined,
    work: (session: Session) => Promise<T>,
  ): Promise<T> {
    if (!credentials) throw new OcsError('unauthenticated', 'This needs a login at the backend.');

    const key = this.keyOf(credentials);
    for (let attempt = 0; attempt < 2; attempt++) {
      const held = await this.find(key, credentials);
      if (!held) throw new OcsError('unauthenticated', 'The backend refused the login.');

      held.calls++;
      try {
        return await work(held.session);
      } catch (error) {
        if (!(error instanceof SessionExpired)) throw error;
        this.drop(key, held);
      } finally {
        held.calls--;
        this.logOutIfUnused(held);
      }
    }
    throw new OcsError('unavailable', 'The backend ends each login session as soon as it is made.');
  }

  /** Logs every session out, waiting a few seconds at most. */
  async close(): Promise<void> {
    this.#isClosed = true;
    this.#held.clear();

    let timer: NodeJS.Timeout | undefined;
    const timeUp = new Promise((resolve) => (timer = setTimeout(resolve, CLOSING_MS)));
    await Promise.race([this.settled(), timeUp]);
    clearTimeout(timer);
    this.#toLogOut.length = 0;
  }

  private async settled(): Promise<void> {
    await Promise.allSettled(this.#proving.values());
    while (this.#loggingOut.size > 0) await Promise.all(this.#loggingOut);
  }

  private keyOf(credentials: Credentials): string {
    const login = credentials.kind === 'password' ? credentials.login : '';
    const parts = [credentials.kind, login, credentials.secret];
    return this.secrets.sign('login session', JSON.stringify(parts));
  }

  private async find(key: string, credentials: Credentials): Promise<Held<Session> | undefined> {
    if (this.#isClosed) throw stopping();
    const held = this.#held.get(key);
    if (held && Date.now() - held.provenAt < this.#limits.recheckMs) return held;

    let proving = this.#proving.get(key);
    if (!proving) {
      proving = this.prove(key, credentials, held).finally(() => this.#proving.delete(key));
      this.#proving.set(key, proving);
    }
    return proving;
  }

  private async prove(
    key: string,
    credentials: Credentials,
    old: Held<Session> | undefined,
  ): Promise<Held<Session> | undefined> {
    const verdict = old && (await this.protocol.isAlive?.(old.session, credentials));
    if (old && verdict === true && !old.isDropped) {
      old.provenAt = Date.now();
      return old;
    }
    const session = verdict === 'refused' ? undefined : await this.protocol.logIn(credentials);
    if (old) this.drop(key, old);
    if (session === undefined) return undefined;

    if (this.#isClosed) {
      this.logOut(session);
      throw stopping();
    }
    return this.hold(key, session);
  }

  private hold(key: string, session: Session): Held<Session> {
    const held = { session, provenAt: Date.now(), calls: 0, isDropped: false };
    this.#held.set(key, held);

    const user = this.protocol.userOf(session);
    const keys = (this.#keysByUser.get(user) ?? new Set<string>()).add(key);
    this.#keysByUser.set(user, keys);
    const [oldest] = keys;
    if (oldest && keys.size > this.#limits.maxPerUser) this.#held.delete(oldest);
    return held;
  }

  /** A call that began in an older session must not end the one that replaced it. */
  private drop(key: string, held: Held<Session>): void {
    if (!held.isDropped) this.#held.delete(key);
  }

  private retire(held: Held<Session>, key: string): void {
    const user = this.protocol.userOf(held.session);
    const keys = this.#keysByUser.get(user);
    keys?.delete(key);
    if (keys?.size === 0) this.#keysByUser.delete(user);

    held.isDropped = true;
    this.logOutIfUnused(held);
  }

  private logOutIfUnused(held: Held<Session>): void {
    if (held.isDropped && held.calls === 0) this.logOut(held.session);
  }

  private logOut(session: Session): void {
    this.#toLogOut.push(session);
    this.startLogouts();
  }

  private startLogouts(): void {
    for (const session of this.#toLogOut.splice(0, LOGOUTS_AT_ONCE - this.#loggingOut.size)) {
      const logout: Promise<void> = Promise.resolve(session)
        .then(this.protocol.logOut)
        .catch(() => undefined)
        .then(() => {
          this.#loggingOut.delete(logout);
          this.startLogouts();
        });
      this.#loggingOut.add(logout);
    }
  }
}

function stopping(): OcsError {
  return new OcsError('unavailable', 'The gateway is stopping.');
}
