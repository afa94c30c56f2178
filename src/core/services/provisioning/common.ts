import { z } from 'zod';
import type { Failures, FailureStatus } from '../../operations/operation';
import { id, line, optional, wholeNumber } from '../../operations/parameters';
import { type Topic, topic } from '../../topics';
import type { Listing } from './port';

const MAX_LISTED = 2 ** 31 - 1;

export const UNAUTHORISED: FailureStatus = { code: 997, http: 401 };

/** A failure that 2.0 answers with HTTP 200. */
export function withHttp200(code: number): FailureStatus {
  return { code, http: 200 };
}

/** 2.0 has one code for a failed login and for a lack of rights. */
export function specified(failures: Failures = {}): Failures {
  return { forbidden: UNAUTHORISED, ...failures };
}

/** Accounts, groups and apps decide what anyone may see, in each of these services. */
export function rightsChanges(): Topic[] {
  const services = ['provisioning', 'cloud', 'person', 'sharing', 'activity'] as const;
  return services.map((service) => topic(service));
}

export const byUserId = z.object({ userId: id }).transform(({ userId }) => ({ id: userId }));

export const listing: z.ZodType<Listing> = z
  .object({
    search: optional(line),
    // Nextcloud's clients send -1 for no limit.
    limit: optional(wholeNumber(-1, MAX_LISTED)),
    offset: optional(wholeNumber(0, MAX_LISTED)),
  })
  .transform(({ search, limit, offset = 0 }) => ({
    search,
    offset,
    limit: limit === -1 ? undefined : limit,
  }));
