import { Refusal } from './request';

const DAY = 86_400;

type Rule = [calls: number, seconds: number, code?: string];

/** Discourse's defaults. */
const RULES = {
  address: [
    [50, 10, 'ip_10_secs_limit'],
    [200, 60, 'ip_60_secs_limit'],
  ],
  adminKey: [[60, 60, 'admin_api_key_rate_limit']],
  userKey: [
    [20, 60, 'user_api_key_limiter_60_secs'],
    [2880, DAY, 'user_api_key_limiter_1_day'],
  ],
  login: [
    [30, 3600],
    [6, 60],
  ],
  search: [[30, 60]],
  anonymousSearch: [
    [2, 1],
    [15, 60],
  ],
  post: [[1, 5]],
  topic: [
    [1, 15],
    [20, DAY],
  ],
  message: [[20, DAY]],
  like: [[50, DAY]],
} satisfies Record<string, Rule[]>;

export type LimitName = keyof typeof RULES;

export class Limits {
  /** Tests may change or empty these. */
  readonly rules: Record<LimitName, Rule[]> = { ...RULES };
  private readonly calls = new Map<string, number[]>();

  constructor(private readonly now: () => number) {}

  lift(...names: LimitName[]) {
    const lifted = names.length > 0 ? names : (Object.keys(RULES) as LimitName[]);
    for (const name of lifted) this.rules[name] = [];
  }

  /** Counts a call, or refuses it in the form that this limit has. */
  count(name: LimitName, who = '') {
    const now = this.now();
    const earlier = this.calls.get(`${name}/${who}`) ?? [];
    for (const [calls, seconds, code] of this.rules[name]) {
      const waitMs = (earlier.at(-calls) ?? -Infinity) + seconds * 1000 - now;
      if (waitMs > 0) throw refusalOf(name, Math.ceil(waitMs / 1000), code);
    }
    earlier.push(now);
    this.calls.set(`${name}/${who}`, earlier);
  }
}

function refusalOf(name: LimitName, seconds: number, code?: string) {
  if (name === 'search' || name === 'anonymousSearch') {
    return new Refusal(429, { failed: 'FAILED', message: 'Slow down.' });
  }
  const headers = {
    'retry-after': String(seconds),
    ...(code && { 'discourse-rate-limit-error-code': code }),
  };
  if (name === 'address') return new Refusal(429, `Slow down. Error code: ${code}.\n`, headers);

  const errors = [`That was too often. Wait ${seconds} seconds.`];
  const extras = { wait_seconds: seconds, time_left: `${seconds} seconds` };
  return new Refusal(429, { errors, error_type: 'rate_limit', extras }, headers);
}
