import { compile } from 'proxy-addr';
import { z } from 'zod';
import { parseRedisUrl } from '../core/redis/options';
import { ASSIGNABLE_SERVICES } from '../core/services/ports';
import { baseUrl, count, duration, flag, size, text } from './values';

const MIN_SECRET_LENGTH = 16;
const LONGEST_TIMER_MS = 24 * 3_600_000;

/** It becomes a segment of addresses. */
const name = z
  .string()
  .regex(/^[a-z\d][\w.-]{0,99}$/i, 'must be letters, digits, ".", "_" and "-", at most 100');

const timeSpan = duration.refine((ms) => ms > 0, 'must be longer than 0');
const timer = timeSpan.refine((ms) => ms <= LONGEST_TIMER_MS, 'must be at most 1d');

function section<Shape extends z.ZodRawShape>(
  shape: Shape,
): z.ZodPrefault<z.ZodObject<Shape, z.core.$strict>> {
  return z.strictObject(shape).prefault({} as never);
}

/** `false` turns it off, and `true` leaves the defaults. */
function switchable<T>(schema: z.ZodType<T>): z.ZodType<T | null> {
  return z.preprocess((value) => {
    const { success, data } = flag.safeParse(value ?? true);
    if (!success) return value;
    return data ? {} : null;
  }, schema.nullable());
}

/** A number of proxies, or their addresses and subnets. */
const trustProxy = z.unknown().transform((given, context): number | string[] => {
  const hops = count(0, 100).safeParse(given).data;
  if (hops !== undefined) return hops;
  const isOn = flag.safeParse(given).data;
  if (isOn !== undefined) return Number(isOn);

  const subnets = [given].flat().flatMap((entry) => String(entry).split(/\s*,\s*/));
  try {
    compile(subnets);
  } catch {
    const message = 'must be a number of proxies, or a list of their addresses or subnets';
    context.addIssue({ code: 'custom', message });
  }
  return subnets;
});

/** The keys that every entry under `backends` takes, besides its adapter's. */
export const commonBackendKeys = {
  type: text.optional(),
  module: text.optional(),
  timeout: timer.prefault('10s'),
  maxCalls: count(1).optional(),
  ca: text.optional(),
  forwardCredentials: flag.default(false),
  trustsProxy: flag.default(false),
  realm: name.optional(),
};

const provider = z.strictObject({
  id: name,
  name: text.optional(),
  listed: flag.default(true),
  closed: flag.default(false),
  contact: text.optional(),
  icon: z.url('must be an address').optional(),
  termsOfUse: z.url('must be an address').optional(),
  register: z.url('must be an address').optional(),
  auth: text.optional(),
  services: z.strictObject(
    Object.fromEntries(ASSIGNABLE_SERVICES.map((service) => [service, text.optional()])),
  ),
});

export const settingsSchema = z.strictObject({
  server: section({
    host: text.default('127.0.0.1'),
    port: count(0, 65_535).default(8080),
    publicUrl: baseUrl.optional(),
    trustProxy: trustProxy.default(0),
    tls: z.strictObject({ cert: text, key: text }).optional(),
    drain: duration.refine((ms) => ms <= 600_000, 'must be at most 10m').prefault('1s'),
  }),
  dataDir: text.default('data'),
  secret: z
    .string()
    .min(MIN_SECRET_LENGTH, `must be at least ${MIN_SECRET_LENGTH} characters long`)
    .optional(),
  database: z
    .string()
    .regex(/^postgres(ql)?:\/\//, 'must start with postgres://; leave it out for SQLite')
    .optional(),
  cache: section({
    redis: z
      .string()
      .refine((url) => parseRedisUrl(url), 'must be like redis://host:6379 or redis+sentinel://…')
      .optional(),
    prefix: z.string().default('ocs-gateway:'),
    redisTimeout: timer.prefault('200ms'),
    ttl: duration.prefault('5m'),
    staleIfError: duration.prefault('7d'),
    memory: size.refine((bytes) => bytes >= 2 ** 16, 'must be at least 64kB').prefault('128MB'),
  }),
  rateLimit: switchable(
    z.strictObject({ requests: count(1, 1e15).default(10_000), per: timeSpan.prefault('15m') }),
  ).prefault(true),
  logins: section({
    failuresPerAddress: count(1, 10_000).default(10),
    per: timeSpan.prefault('15m'),
  }),
  limits: section({
    upload: size.prefault('2GB'),
    stall: timer.prefault('60s'),
    connections: count(1).default(20_000),
  }),
  log: section({
    level: z.enum(['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent']).default('info'),
    requests: flag.default(true),
  }),
  operator: section({ password: z.string().min(8, 'must be at least 8 characters').optional() }),
  metrics: z.enum(['open', 'operator', 'closed']).default('open'),
  backends: z.record(name, z.record(z.string(), z.unknown())).optional(),
  providers: z.array(provider).min(1, 'must list at least one provider').optional(),
});

export type Settings = z.output<typeof settingsSchema>;
export type ProviderSettings = z.output<typeof provider>;
