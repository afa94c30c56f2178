import { isUtf8 } from 'node:buffer';
import { MAX_PASSWORD_LENGTH, MIN_PASSWORD_LENGTH } from '../../adapters/local/accounts/rules';
import { OperatorError } from '../../core/errors';

/** Four bytes for each character, and room for a byte order mark and a line end. */
const MAX_BYTES = 4 * MAX_PASSWORD_LENGTH + 16;

/** Reads one line from standard input. An operator may choose a password that is too short. */
export async function readPassword(): Promise<string> {
  if (process.stdin.isTTY) process.stderr.write('Type the password, then Enter and Ctrl-D.\n');
  let bytes = Buffer.alloc(0);
  for await (const chunk of process.stdin) {
    bytes = Buffer.concat([bytes, chunk as Buffer]);
    if (bytes.length > MAX_BYTES) throw notAPassword();
  }

  if (!isUtf8(bytes) || bytes.includes(0)) {
    throw new OperatorError('The password on standard input is not in UTF-8. Save it as UTF-8.');
  }
  // The decoder drops a byte order mark.
  const password = new TextDecoder().decode(bytes).replace(/[\r\n]+$/, '');
  if (password === '' || password.length > MAX_PASSWORD_LENGTH || /[\r\n]/.test(password)) {
    throw notAPassword();
  }
  if (password.length < MIN_PASSWORD_LENGTH) {
    process.stderr.write(`Warning: The password has under ${MIN_PASSWORD_LENGTH} characters.\n`);
  }
  return password;
}

function notAPassword(): OperatorError {
  return new OperatorError(
    `Standard input must hold the password: one line of 1 to ${MAX_PASSWORD_LENGTH} characters.`,
  );
}
