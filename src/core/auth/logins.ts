import { LRUCache } from 'lru-cache';
import type { BackendCalls } from '../backend-calls';
import type { Basis } from '../cache/change-clock';
import type { Coherence } from '../cache/coherence';
import { tagsToCarry } from '../cache/tags';
import type { Caller, Credentials, User } from '../caller';
import type { MountedBackend } from '../provider';
import type { Secrets } from '../secrets';
import { loginsOf, refusedLogins } from '../topics';
import type { LoginGuard } from './guard';

export const REMEMBER_LOGIN_MS = 60_000;
export const REMEMBER_REFUSAL_MS = 300_000;
const MAX_REMEMBERED = 50_000;

/** What a backend said of some credentials. It holds no secret. */
interface Verdict extends Basis {
  /** A keyed hash of the backend and the credentials. */
  fingerprint: string;
  user: User | undefined;
  expiresAt: number;
}

export interface Login extends Verdict {
  user: User;
}

type Origin = Pick<Caller, 'providerId' | 'address'>;

/** Checks logins with their backend, behind the guard, and remembers the verdict for a while. */
export class Logins {
  private readonly verdicts = new LRUCache<string, Verdict>({ max: MAX_REMEMBERED });
  private readonly checks = new Map<string, Promise<Verdict>>();

  constructor(
    readonly guard: LoginGuard,
    private readonly coherence: Coherence,
    private readonly calls: BackendCalls,
    private readonly secrets: Secrets,
  ) {}

  /** Gives `undefined` for a wrong login. An outage is thrown. */
  async check(
    backend: MountedBackend,
    credentials: Credentials,
    origin: Origin,
  ): Promise<Login | undefined> {
    if (!isWorthChecking(backend, credentials)) return undefined;

    await this.coherence.catchUp();
    const fingerprint = this.fingerprintOf(backend, credentials);
    const remembered = this.verdicts.get(fingerprint);
    const verdict =
      remembered && this.stillHolds(remembered, Date.now())
        ? remembered
        : await this.checkOnce(backend, credentials, origin, fingerprint);
    return isLogin(verdict) ? verdict : undefined;
  }

  /** Only meaningful while `coherence.isCaughtUp`. */
  stillHolds(verdict: Verdict, now: number): boolean {
    if (verdict.user && !this.coherence.isInTouch) return false;
    return now < verdict.expiresAt && this.coherence.judge(verdict) === 'current';
  }

  /** The backend has refused credentials that it took before. */
  async revoke(backend: MountedBackend, credentials: Credentials, address: string): Promise<void> {
    const fingerprint = this.fingerprintOf(backend, credentials);
    const verdict = this.verdicts.get(fingerprint);
    const attempt = { backend, address, fingerprint };
    if (!verdict?.user || verdict.expiresAt === 0) return this.guard.recordRepeat(attempt);
    verdict.expiresAt = 0;
    await this.guard.recordFailure(attempt);
  }

  fingerprintOf(backend: MountedBackend, credentials: Credentials): string {
    const login = credentials.kind === 'password' ? credentials.login : '';
    const parts = [backend.fingerprint, credentials.kind, login, credentials.secret];
    return this.secrets.sign('login', JSON.stringify(parts));
  }

  private async checkOnce(
    backend: MountedBackend,
    credentials: Credentials,
    origin: Origin,
    fingerprint: string,
  ): Promise<Verdict> {
    const underWay = this.checks.get(fingerprint);
    if (underWay) {
      const verdict = await underWay;
      // A password may have changed between the start of that check and this request.
      if (this.coherence.judge(verdict) !== 'outdated') return verdict;
      return this.checkOnce(backend, credentials, origin, fingerprint);
    }

    const verdict = this.ask(backend, credentials, origin, fingerprint).finally(() =>
      this.checks.delete(fingerprint),
    );
    this.checks.set(fingerprint, verdict);
    return verdict;
  }

  private async ask(
    backend: MountedBackend,
    credentials: Credentials,
    { providerId, address }: Origin,
    fingerprint: string,
  ): Promise<Verdict> {
    const asOf = this.coherence.now;
    const found = await this.guard.attempt({ backend, address, fingerprint }, () =>
      this.calls.run(backend, async () =>
        backend.auth?.check(credentials, { providerId, address }),
      ),
    );
    const verdict = {
      fingerprint,
      user: found && { ...found, realm: backend.realm },
      expiresAt: Date.now() + (found ? REMEMBER_LOGIN_MS : REMEMBER_REFUSAL_MS),
      tags: tagsToCarry([found ? loginsOf(found.id) : refusedLogins], backend),
      asOf,
    };
    this.verdicts.set(fingerprint, verdict);
    return verdict;
  }
}

function isLogin(verdict: Verdict): verdict is Login {
  return verdict.user !== undefined;
}

/** Control characters are in no real login, and backends would put them in headers and queries. */
function isWorthChecking({ auth }: MountedBackend, credentials: Credentials): boolean {
  const parts = [
    credentials.secret,
    ...(credentials.kind === 'password' ? [credentials.login] : []),
  ];
  const isWellFormed = parts.every((part) => /^\P{Cc}+$/u.test(part));
  return isWellFormed && auth?.accepts.includes(credentials.kind) === true;
}
