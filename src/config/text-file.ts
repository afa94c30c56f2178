import { isUtf8 } from 'node:buffer';
import { open } from 'node:fs/promises';
import { codeOf, messageOf, OperatorError } from '../core/errors';
import { sizeInWords } from '../core/sizes';

const MAX_FILE_BYTES = 2 ** 20;

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file',
  EACCES: 'permission is denied',
  EISDIR: 'it is a folder',
};

/** Reads a small file that a person saved, in UTF-8 or UTF-16. Lines end in `\n`. */
export async function readTextFile(path: string): Promise<string> {
  const bytes = await readBytes(path).catch((error: unknown) => {
    const reason = REASONS[codeOf(error) ?? ''] ?? messageOf(error);
    throw new OperatorError(`Cannot read ${path}: ${reason}.`);
  });
  return decode(bytes, path).replace(/\r\n?/g, '\n');
}

async function readBytes(path: string): Promise<Buffer> {
  const file = await open(path);
  // It may be a pipe, whose size cannot be asked for.
  const chunks = (await file.createReadStream({ end: MAX_FILE_BYTES }).toArray()) as Buffer[];
  const bytes = Buffer.concat(chunks);
  if (bytes.length > MAX_FILE_BYTES) {
    throw new Error(`it is larger than ${sizeInWords(MAX_FILE_BYTES)}`);
  }
  return bytes;
}

function decode(bytes: Buffer, path: string): string {
  const encoding = encodingOf(bytes);
  if (encoding === 'utf-8' && !isUtf8(bytes)) {
    // Which code page it is cannot be told, and a wrong guess would garble names unnoticed.
    const lines = bytes.toString('latin1').split(/\r\n?|\n/);
    const line = lines.findIndex((text) => !isUtf8(Buffer.from(text, 'latin1'))) + 1;
    throw new OperatorError(
      `${path}, line ${line}: This is not UTF-8, perhaps a Windows code page. Save the file as UTF-8.`,
    );
  }
  const text = new TextDecoder(encoding).decode(bytes).replace(/^\ufeff+/, '');
  if (!text.includes('\0')) return text;
  throw new OperatorError(`${path}: This is no text in UTF-8 or UTF-16. Save the file as UTF-8.`);
}

/** Without a byte-order mark, UTF-16 shows by the zero in its first character. */
function encodingOf([first, second]: Buffer): string {
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || first === 0) return 'utf-16be';
  return 'utf-8';
}
