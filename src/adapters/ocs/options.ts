import { z } from 'zod';
import { baseUrl, flag, size } from '../../config/values';
import type { OptionsOf } from '../adapter';

export const origin = baseUrl
  .refine((url) => new URL(url).pathname === '/', 'must be an origin, without a path')
  .transform((url) => new URL(url).origin);

export const options = {
  url: baseUrl,
  files: z.enum(['redirect', 'keep'], 'must be redirect or keep').default('redirect'),
  keepAtMost: size.prefault('10GB'),
  fileOrigins: z.array(origin).default([]),
  apiKeys: flag.default(false),
  storeToken: flag.default(false),
};

export type Options = OptionsOf<typeof options>;
