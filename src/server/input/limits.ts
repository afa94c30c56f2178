import { OcsError } from '../../core/errors';

/** All of a body but its file. */
export const MAX_BODY_BYTES = 4 * 2 ** 20;

export function bodyTooLarge(): OcsError {
  return new OcsError('tooLarge', `The body is larger than ${inWords(MAX_BODY_BYTES)}.`);
}

export function uploadTooLarge(maxBytes: number): OcsError {
  return new OcsError('tooLarge', `The file is larger than ${inWords(maxBytes)}.`);
}

export function brokenOff(): OcsError {
  return new OcsError('invalid', 'The request broke off before the end of its body.');
}

function inWords(bytes: number): string {
  return bytes % 2 ** 20 === 0 ? `${bytes / 2 ** 20} MB` : `${bytes} bytes`;
}
