import { z } from 'zod';
import type { OptionsOf } from '../adapter';

const SMTP_MESSAGE = 'must be an address that starts with smtp:// or smtps://';

export const localOptions = {
  /** How someone who calls `person/add` gets their account activated. */
  registration: z
    .enum(['closed', 'mail', 'approval'], 'must be closed, mail or approval')
    .default('closed'),
  mail: z
    .strictObject({
      url: z.url({ protocol: /^smtps?$/, error: SMTP_MESSAGE }),
      from: z.string().regex(/^[^\r\n]+@[^\r\n]+$/, 'must be an email address'),
    })
    .optional(),
  currency: z
    .string()
    .regex(/^[A-Z]{3}$/, 'must be a code of three capital letters, as USD')
    .default('USD'),
};

export type LocalOptions = OptionsOf<typeof localOptions>;
