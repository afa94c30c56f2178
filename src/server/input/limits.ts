import { OcsError } from '../../core/errors';
import { sizeInWords } from '../../core/sizes';

/** All of a body but its file. */
export const MAX_BODY_BYTES = 4 * 2 ** 20;

export function bodyTooLarge(): OcsError {
  return new OcsError('tooLarge', `The body is larger than ${sizeInWords(MAX_BODY_BYTES)}.`);
}

export function uploadTooLarge(maxBytes: number): OcsError {
  return new OcsError('tooLarge', `The file is larger than ${sizeInWords(maxBytes)}.`);
}

export function brokenOff(): OcsError {
  return new OcsError('invalid', 'The request broke off before the end of its body.');
}
