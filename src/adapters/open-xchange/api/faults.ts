import { z } from 'zod';
import { type FailureKind, OcsError } from '../../../core/errors';

type Verdict = readonly [FailureKind, string];

const NOT_FOUND: Verdict = ['notFound', 'Open-Xchange has no such item'];
const FORBIDDEN: Verdict = ['forbidden', 'Open-Xchange does not allow you that'];
const CHANGED: Verdict = [
  'conflict',
  'Somebody has just changed or locked this item, so nothing was written. Read it and try again',
];
const FULL: Verdict = ['tooLarge', 'There is no room for that in Open-Xchange'];
const PASSING: Verdict = ['unavailable', 'Open-Xchange cannot do that at the moment'];
const UNEXPECTED: Verdict = ['unavailable', 'Open-Xchange reported a failure'];

/** Ours, for an address that the web server in front of the middleware does not know. */
export const NO_SUCH_ADDRESS = 'HTTP-0404';
export const UNKNOWN_MODULE = ['SVL-0007', NO_SUCH_ADDRESS];
export const TOO_MANY_EVENTS = 'CAL-5072';

const BY_CODE: readonly [Verdict, string[]][] = [
  [NOT_FOUND, ['CAL-4040', 'CAL-4041', 'CAL-4042', 'CAL-4044', 'CAL-4045']],
  [NOT_FOUND, ['CAL-4060', 'CAL-4061']],
  [NOT_FOUND, ['IFO-0300', 'IFO-0438', 'FLD-0008', 'USR-0010', 'CON-0125', 'OX-0001']],
  [NOT_FOUND, ['FILE_STORAGE-0007', 'FILE_STORAGE-0026', 'FILE_STORAGE-0039']],
  [NOT_FOUND, ['MSG-0032', 'MSG-0066', 'MSG-1002', 'IMAP-1002']],
  [FULL, ['FLS-0024', 'JSNCON-0010', 'MSG-1012']],
  [['invalid', 'The event would end before it starts'], ['CAL-4221']],
  [['conflict', 'That folder already has a file of this name'], ['IFO-0441']],
  [['tooLarge', 'Open-Xchange will not list so many events at once'], [TOO_MANY_EVENTS]],
  [
    ['throttled', 'Open-Xchange allows you no more logins for now'],
    ['LGI-0026', 'LGI-0027', 'LGI-0028', 'SES-0007', 'SES-0207'],
  ],
  [['unsupported', 'This Open-Xchange server lacks the module for that'], ['SVL-0007']],
  [['unavailable', 'The Open-Xchange API is not at the configured address'], [NO_SUCH_ADDRESS]],
];

const BY_CATEGORY: Readonly<Record<string, Verdict>> = {
  PERMISSION_DENIED: FORBIDDEN,
  CONFLICT: CHANGED,
  CAPACITY: FULL,
  TRUNCATED: ['tooLarge', 'A text is longer than Open-Xchange can keep'],
  USER_INPUT: ['invalid', 'Open-Xchange refused what was sent'],
  TRY_AGAIN: PASSING,
  SERVICE_DOWN: PASSING,
  CONNECTIVITY: PASSING,
};

/** Older servers give only a number. */
const CATEGORY_NAMES: Readonly<Record<number, string>> = {
  1: 'USER_INPUT',
  3: 'PERMISSION_DENIED',
  4: 'TRY_AGAIN',
  5: 'SERVICE_DOWN',
  6: 'CONNECTIVITY',
  9: 'CONFLICT',
  11: 'CAPACITY',
  12: 'TRUNCATED',
  13: 'WARNING',
};

/** What is read of a fault. Its texts never are: they can quote the session id. */
export const faultFields = z.object({
  code: z
    .string()
    .regex(/^[A-Z][A-Z_-]{0,30}-\d{1,5}$/)
    .optional()
    .catch(undefined),
  categories: z
    .union([z.string(), z.array(z.string())])
    .optional()
    .catch(undefined),
  category: z.number().optional().catch(undefined),
});

type FaultFields = z.output<typeof faultFields>;

/** A failure that Open-Xchange reported, in our words and with its code. */
export class Fault extends OcsError {
  readonly code: string | undefined;

  constructor(fields: FaultFields) {
    const [kind, message] = verdictOn(fields);
    super(kind, fields.code ? `${message} (${fields.code}).` : `${message}.`);
    this.code = fields.code;
  }
}

export function hasCode(error: unknown, ...codes: string[]): boolean {
  return error instanceof Fault && codes.includes(error.code ?? '');
}

/** For a delete, which lists what it left instead of failing. */
export function changedMeanwhile(): OcsError {
  return new Fault({ categories: 'CONFLICT' });
}

export function categoriesOf({ categories, category = 0 }: FaultFields): string[] {
  return [categories ?? CATEGORY_NAMES[category] ?? []].flat();
}

function verdictOn(fields: FaultFields): Verdict {
  const byCategory = categoriesOf(fields)
    .map((name) => BY_CATEGORY[name])
    .find(Array.isArray);
  // One general code stands for "not found", "not allowed" and "changed" alike.
  if (fields.code === 'OX-0001' && byCategory?.[0] !== 'invalid') return byCategory ?? UNEXPECTED;

  const byCode = BY_CODE.find(([, codes]) => codes.includes(fields.code ?? ''));
  return byCode?.[0] ?? byCategory ?? UNEXPECTED;
}
