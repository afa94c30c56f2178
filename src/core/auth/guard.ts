import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { networkOf } from '../address';
import type { FailureBudget } from '../backend';
import { OcsError } from '../errors';
import type { MountedBackend } from '../provider';
import type { RedisLink } from '../redis/link';
import { Attempts } from './attempts';
import { KnownLogins } from './known-logins';

const FAILED = 'failed:';
const WAIT_STEP_MS = 40;

export interface LoginAttempt {
  /** Or whatever else has a secret to guess at, under a `scope` of its own. */
  backend: Pick<MountedBackend, 'scope' | 'auth' | 'trustsProxy' | 'timeoutMs'>;
  address: string;
  /** A keyed hash of the credentials. */
  fingerprint: string;
}

interface Account extends FailureBudget {
  name: string;
}

/**
 * Keeps failed logins within a budget for each address, and within one for the backend, which
 * sees all callers behind the gateway's address and would lock them out together.
 */
export class LoginGuard {
  private readonly attempts: Attempts;
  private readonly known: KnownLogins;

  constructor(
    private readonly perAddress: FailureBudget,
    redis: RedisLink | undefined,
  ) {
    this.attempts = new Attempts(redis);
    this.known = new KnownLogins(redis);
  }

  /** Runs `check`, whose `undefined` is a failed login, or throws `throttled`. */
  async attempt<T>(
    attempt: LoginAttempt,
    check: () => Promise<T | undefined>,
  ): Promise<T | undefined> {
    // Users who are already logged in go on working when the budget is spent.
    const accounts = (await this.known.has(attempt.fingerprint)) ? [] : this.accountsFor(attempt);
    const id = randomUUID();
    try {
      for (const account of accounts) await this.reserve(account, id, attempt.backend.timeoutMs);
      const result = await check();
      if (result === undefined) await this.recordFailure(attempt);
      else this.known.add(attempt.fingerprint);
      return result;
    } finally {
      await Promise.all(accounts.map(({ name }) => this.attempts.remove(name, id)));
    }
  }

  async recordFailure(attempt: LoginAttempt): Promise<void> {
    this.known.remove(attempt.fingerprint);
    await this.charge(this.accountsFor(attempt));
  }

  /** Requests under way when a password changes are one failure of their caller's, but many there. */
  async recordRepeat(attempt: LoginAttempt): Promise<void> {
    await this.charge(
      this.accountsFor(attempt).filter(({ name }) => name === attempt.backend.scope),
    );
  }

  private async charge(accounts: Account[]): Promise<void> {
    const id = FAILED + randomUUID();
    await Promise.all(accounts.map(({ name, windowMs }) => this.attempts.add(name, id, windowMs)));
  }

  private accountsFor({ backend, address }: LoginAttempt): Account[] {
    const name = `${backend.scope}/${networkOf(address)}`;
    const whole = backend.trustsProxy ? undefined : backend.auth?.failureBudget;
    if (!whole) return [{ ...this.perAddress, name }];

    // No single caller can spend more than half of what all of them share.
    const failures = Math.min(this.perAddress.failures, Math.ceil(whole.failures / 2));
    const windowMs = Math.max(this.perAddress.windowMs, whole.windowMs);
    return [
      { name, failures, windowMs },
      { ...whole, name: backend.scope },
    ];
  }

  /** Attempts under way count as failures until they end, so that a crowd cannot overspend. */
  private async reserve(account: Account, id: string, timeoutMs: number): Promise<void> {
    const deadline = Date.now() + timeoutMs;
    for (;;) {
      const attempts = await this.attempts.add(account.name, id, 4 * timeoutMs);
      if (attempts.size <= account.failures) return;
      await this.attempts.remove(account.name, id);

      const failures = [...attempts].filter(([other]) => other.startsWith(FAILED));
      if (failures.length >= account.failures) {
        const retryAfterMs = Math.min(...failures.map(([, ends]) => ends)) - Date.now();
        throw new OcsError('throttled', 'Too many logins have failed. Try again later.', {
          retryAfterMs,
        });
      }
      if (Date.now() > deadline) {
        throw new OcsError('throttled', 'Too many logins are under way. Try again shortly.');
      }
      await sleep(WAIT_STEP_MS * (0.5 + Math.random()));
    }
  }
}
