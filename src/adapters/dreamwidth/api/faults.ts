import { type FailureKind, OcsError } from '../../../core/errors';

export const UNKNOWN_USER = 100;
export const WRONG_PASSWORD = 101;
export const INVALID_ARGUMENT = 203;
export const ACCOUNT_LOCKED = 308;
export const ACCOUNT_IS_MEMORIAL = 309;

type Meaning = readonly [kind: FailureKind, message: string, subject?: string];

const MEANINGS: Readonly<Record<number, Meaning>> = {
  155: ['forbidden', 'Confirm your email address on Dreamwidth first.'],
  212: ['tooLarge', 'The message is longer than your Dreamwidth account may send.'],
  213: ['invalid', 'The message is empty.', 'message'],
  214: ['forbidden', 'Dreamwidth takes this for spam.'],
  305: ['forbidden', 'Your Dreamwidth account is suspended.'],
  306: ['unavailable', 'Your journal is read-only for a short while.'],
  307: ['forbidden', 'Your journal is deleted or suspended.'],
  311: ['unavailable', 'Dreamwidth has turned this off for a while.'],
  315: ['unavailable', 'Dreamwidth has turned messages off.'],
  402: ['throttled', 'Dreamwidth blocks this login for a while, after too many wrong passwords.'],
  404: ['forbidden', 'Your Dreamwidth account may not post.'],
  405: ['throttled', 'You are posting faster than Dreamwidth allows.'],
  409: ['tooLarge', 'The entry is longer than Dreamwidth allows.'],
  411: ['tooLarge', 'The subject is longer than Dreamwidth allows.'],
};

/** A refusal, which arrives with HTTP 200, in words of our own. */
export class Fault extends OcsError {
  /** Dreamwidth's text can hold HTML and the server's paths, so no reply or log may show it. */
  readonly #text: string;

  /** `code` is `NaN` where the server crashed. */
  constructor(
    readonly code: number,
    text: string,
  ) {
    const [kind, message, subject] = MEANINGS[code] ?? meaningOfRange(code);
    super(kind, message, { subject });
    this.#text = text;
  }

  /** For the faults that share a code. */
  says(pattern: RegExp): boolean {
    return pattern.test(this.#text);
  }
}

export function isFault(error: unknown, ...codes: number[]): error is Fault {
  return error instanceof Fault && codes.includes(error.code);
}

/** With a name after a colon, fault 100 is about a message's recipient instead. */
export function isRefusedLogin(error: unknown): boolean {
  return isFault(error, WRONG_PASSWORD) || (isFault(error, UNKNOWN_USER) && !error.says(/: /));
}

function meaningOfRange(code: number): Meaning {
  if (code < 300) return ['invalid', `Dreamwidth does not accept this request (fault ${code}).`];
  if (code < 500) return ['forbidden', `Dreamwidth does not allow this (fault ${code}).`];
  return ['unavailable', `Dreamwidth failed (${code ? `fault ${code}` : 'server error'}).`];
}
