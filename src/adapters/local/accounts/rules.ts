import { z } from 'zod';
import { OcsError } from '../../../core/errors';

export const MIN_PASSWORD_LENGTH = 8;
export const MAX_PASSWORD_LENGTH = 1024;
const MAX_EMAIL_LENGTH = 254;
const MAX_DISPLAY_NAME_LENGTH = 255;

/** No colon, which ends the name in a Basic login, and no slash, as names go into paths. */
const USER_NAME = /^[\p{L}\p{N}_][\p{L}\p{M}\p{N}_.@+'-]{0,63}$/u;
const GROUP_NAME = /^(?![\s.])[^\p{C}/]{1,64}(?<!\s)$/u;

function invalid(subject: string, message: string): OcsError {
  return new OcsError('invalid', message, { subject });
}

export function checkUserName(name: string): void {
  if (USER_NAME.test(name) && name === name.normalize('NFC')) return;
  throw invalid(
    'userid',
    "A user name has up to 64 letters, digits and the signs _ . @ + ' -, " +
      'and starts with a letter, a digit or _.',
  );
}

/** Strangers get ASCII alone, so that nobody passes for another through letters that look alike. */
export function checkRegisteredName(name: string): void {
  if (/^[a-z\d]{1,64}$/i.test(name)) return;
  throw invalid('login', 'A login has up to 64 letters from A to Z and digits.');
}

export function checkGroupName(name: string): void {
  if (GROUP_NAME.test(name)) return;
  throw invalid(
    'groupid',
    'A group name has up to 64 characters, no slash, no dot first and no space first or last.',
  );
}

export function checkPassword(password: string): void {
  if (
    Array.from(password).length >= MIN_PASSWORD_LENGTH &&
    password.length <= MAX_PASSWORD_LENGTH
  ) {
    return;
  }
  throw invalid(
    'password',
    `A password has ${MIN_PASSWORD_LENGTH} to ${MAX_PASSWORD_LENGTH} characters.`,
  );
}

export function checkDisplayName(name: string, subject = 'displayName'): void {
  if (name.length <= MAX_DISPLAY_NAME_LENGTH && !/\p{Cc}/u.test(name)) return;
  throw invalid(
    subject,
    `A display name is one line of up to ${MAX_DISPLAY_NAME_LENGTH} characters.`,
  );
}

export function checkEmail(email: string, subject = 'email'): void {
  if (email.length <= MAX_EMAIL_LENGTH && z.regexes.html5Email.test(email)) return;
  throw invalid(subject, 'That is not an email address.');
}
