import { createReadStream } from 'node:fs';
import { open } from 'node:fs/promises';
import { pipeline, type Readable } from 'node:stream';
import { promisify } from 'node:util';
import { createGunzip } from 'node:zlib';
import { Parser as TarParser, type ReadEntry } from 'tar';
import yauzl from 'yauzl';
import { messageOf, OcsError } from '../../../core/errors';
import type { Upload } from '../../../core/files';
import { sizeInWords } from '../../../core/sizes';

export const MAX_ARCHIVE_BYTES = 512 * 2 ** 20;
export const MAX_UNPACKED_BYTES = 4 * 2 ** 30;
export const MAX_ENTRIES = 200_000;
const MAX_STEM_LENGTH = 120;
const TAR_BLOCK = 512;

interface Format {
  /** The first is given to a file that has none of them. */
  extensions: [string, ...string[]];
  /** Matches the first bytes, read as Latin-1. */
  start: RegExp;
  check: (file: Upload) => Promise<void>;
}

/* eslint-disable no-control-regex -- magic numbers */
const TAR_START = /^.{257}ustar/s;
const FORMATS: Format[] = [
  { extensions: ['.tar.gz', '.tgz'], start: /^\x1f\x8b/, check: (file) => checkTar(file, true) },
  { extensions: ['.tar.bz2', '.tbz2', '.tbz'], start: /^BZh[1-9]1AY&SY/, check: checkBzip2End },
  { extensions: ['.tar.xz', '.txz'], start: /^\xfd7zXZ\0/, check: checkXzEnd },
  { extensions: ['.zip'], start: /^PK\x03\x04/, check: checkZip },
  { extensions: ['.tar'], start: TAR_START, check: (file) => checkTar(file, false) },
];
/* eslint-enable no-control-regex */

/**
 * Checks an archive by its content, without unpacking it to disk. Gives the name that it has on
 * OBS: the uploaded one, which a spec file may refer to, as far as that is plain and fits.
 */
export async function checkArchive(file: Upload): Promise<string> {
  if (file.size === 0) throw damaged('it is empty');
  if (file.size > MAX_ARCHIVE_BYTES) {
    throw tooLarge(`is larger than ${sizeInWords(MAX_ARCHIVE_BYTES)}`);
  }
  const head = (await readBytes(file, 0, TAR_BLOCK)).toString('latin1');
  const format = FORMATS.find(({ start }) => start.test(head));
  if (!format) throw unrecognised();

  await format.check(file).catch((error: unknown) => {
    throw error instanceof OcsError ? error : damaged(messageOf(error));
  });
  return nameFor(file.name, format);
}

function nameFor(given: string, { extensions }: Format): string {
  const extension = extensions.find((known) => given.toLowerCase().endsWith(known));
  const stem = (extension ? given.slice(0, -extension.length) : given)
    .replace(/[^\w.+~-]/g, '_')
    // OBS gives a meaning to names that start with `_` or `.`.
    .replace(/^[^a-z\d]+/i, '');
  return (stem.slice(0, MAX_STEM_LENGTH) || 'source') + (extension ?? extensions[0]);
}

/** Counts what an archive lists, and refuses it as soon as that is too much or leaves its folder. */
class Contents {
  private entries = 0;
  private bytes = 0;

  add(path: string, size: number): void {
    if (++this.entries > MAX_ENTRIES) throw tooLarge(`has more than ${MAX_ENTRIES} files`);
    this.bytes += size;
    refuseUnpackedSize(this.bytes);
    if (path.startsWith('/') || path.split('/').includes('..')) {
      throw damaged(`the path "${path.slice(0, 200)}" leads out of it`);
    }
  }
}

async function checkTar({ path }: Upload, isGzipped: boolean): Promise<void> {
  const file = createReadStream(path);
  // As a pipeline's last step, `listTar` would have its reason replaced by "aborted".
  const unpack = (): Readable =>
    pipeline(file, createGunzip({ chunkSize: 2 ** 17 }), () => undefined);
  await listTar(isGzipped ? unpack() : file);
}

async function listTar(chunks: AsyncIterable<Buffer>): Promise<void> {
  const contents = new Contents();
  const listed: ReadEntry[] = [];
  const errors: Error[] = [];
  const parser = new TarParser({ strict: true, zstd: false, brotli: false });
  parser.on('entry', (entry: ReadEntry) => {
    listed.push(entry);
    entry.resume();
  });
  parser.on('error', (error: Error) => errors.push(error));

  let unpacked = 0;
  let head = '';
  for await (const chunk of chunks) {
    if (head.length < TAR_BLOCK) head += chunk.toString('latin1', 0, TAR_BLOCK);
    // The parser would unpack a second layer of gzip, uncounted.
    const isOther = head.length >= TAR_BLOCK && !TAR_START.test(head);
    if (isOther || head.startsWith('\x1f\x8b')) throw unrecognised();

    unpacked += chunk.length;
    refuseUnpackedSize(unpacked);
    parser.write(chunk);
    for (const entry of listed.splice(0)) contents.add(entry.path, entry.size);
    if (errors[0]) throw errors[0];
  }
  if (head.length < TAR_BLOCK) throw unrecognised();
  parser.end();
  if (errors[0]) throw errors[0];
}

async function checkZip({ path }: Upload): Promise<void> {
  const openZip = promisify<string, yauzl.Options, yauzl.ZipFile>(yauzl.open);
  const zip = await openZip(path, { lazyEntries: true });
  const contents = new Contents();
  try {
    for await (const entry of zip.eachEntry()) {
      if (entry.isEncrypted()) throw damaged('it needs a password');
      contents.add(entry.fileName, entry.uncompressedSize);
    }
  } finally {
    zip.close();
  }
}

// Node.js unpacks neither bzip2 nor xz, so these two are only checked for being whole.

async function checkBzip2End(file: Upload): Promise<void> {
  // A 48-bit mark and a 32-bit checksum end the stream, then up to 7 bits of padding.
  const tail = BigInt(`0x${(await readBytes(file, -11, 11)).toString('hex')}`);
  const paddings = [0n, 1n, 2n, 3n, 4n, 5n, 6n, 7n];
  const isWhole = paddings.some(
    (bits) => BigInt.asUintN(48, tail >> (32n + bits)) === 0x177245385090n,
  );
  if (!isWhole) throw damaged('it is cut off');
}

async function checkXzEnd(file: Upload): Promise<void> {
  if ((await readBytes(file, -2, 2)).toString('latin1') !== 'YZ') throw damaged('it is cut off');
}

/** A negative `start` counts from the end. */
async function readBytes({ path, size }: Upload, start: number, length: number): Promise<Buffer> {
  const handle = await open(path);
  try {
    const position = start < 0 ? Math.max(size + start, 0) : start;
    const { buffer, bytesRead } = await handle.read(Buffer.alloc(length), 0, length, position);
    return buffer.subarray(0, bytesRead);
  } finally {
    await handle.close();
  }
}

function refuseUnpackedSize(bytes: number): void {
  if (bytes > MAX_UNPACKED_BYTES) {
    throw tooLarge(`unpacks to more than ${sizeInWords(MAX_UNPACKED_BYTES)}`);
  }
}

function unrecognised(): OcsError {
  const formats = FORMATS.map(({ extensions }) => extensions[0]).join(', ');
  return new OcsError('invalid', `The source must be an archive: ${formats}.`, {
    subject: 'format',
  });
}

function damaged(reason: string): OcsError {
  return new OcsError('invalid', `The archive cannot be used: ${reason}.`, {
    subject: 'localfile',
  });
}

function tooLarge(excess: string): OcsError {
  return new OcsError('tooLarge', `The archive ${excess}.`);
}
