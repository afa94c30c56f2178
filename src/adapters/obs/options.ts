import { z } from 'zod';
import { baseUrl, duration } from '../../config/values';
import type { OptionsOf } from '../adapter';

const obsName = z
  .string()
  .regex(/^[a-z\d][\w.+:-]{0,99}$/i, 'must be a name as OBS has them, as openSUSE:Factory');

export const targetSchema = z.strictObject({
  name: z
    .string()
    .regex(/^[^/]{1,200}$/, 'must be a name without a slash')
    .refine((name) => !/^\d+$/.test(name), 'must not be a number, which is taken for an id'),
  project: obsName,
  repository: obsName,
  arch: obsName,
});

export const options = {
  url: baseUrl,
  webUrl: baseUrl.optional(),
  targets: z
    .array(targetSchema)
    .min(1, "must list a target; leave it out to use the instance's distributions")
    .refine(
      (targets) => new Set(targets.map(({ name }) => name)).size === targets.length,
      'must not have two targets of one name',
    )
    .optional(),
  maxWait: duration.prefault('1d'),
};

export type ObsOptions = OptionsOf<typeof options>;
export type TargetSettings = z.output<typeof targetSchema>;
