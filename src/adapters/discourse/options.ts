import { z } from 'zod';
import { baseUrl, count, flag } from '../../config/values';
import type { OptionsOf } from '../adapter';
import { MAX_MERGED_LISTS } from './topic-lists';

const names = z.array(z.string().min(1));

export const options = {
  url: baseUrl,
  knowledgebase: z
    .strictObject({
      /** New questions go to the first, unless the client names another of them. */
      categories: z
        .array(count(1))
        .max(MAX_MERGED_LISTS - 1)
        .default([]),
      solved: flag.default(true),
    })
    .prefault({}),
  impersonate: z
    .strictObject({
      apiKey: z.string().regex(/^[\x21-\x7e]+$/, 'must be an API key for all users'),
      realms: names.min(1, 'must name the backends whose users may be acted for'),
      staff: names.default([]),
    })
    .optional(),
};

export type DiscourseOptions = OptionsOf<typeof options>;
