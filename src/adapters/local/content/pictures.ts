import { readFile, stat } from 'node:fs/promises';
import { parse } from 'node:path';
import { messageOf, OcsError } from '../../../core/errors';
import { sizeInWords } from '../../../core/sizes';
import type { Storage } from '../../../storage';
import type { NamedFile } from './item';

const MAX_BYTES = 32 * 2 ** 20;
const MAX_PIXELS = 50_000_000;
const MAX_SECONDS = 20;
const THUMBNAIL = { width: 480, height: 360, fit: 'inside', withoutEnlargement: true } as const;

const SIGNATURES: Readonly<Record<string, RegExp>> = {
  'image/png': /^\x89PNG/,
  'image/jpeg': /^\xff\xd8\xff/,
  'image/gif': /^GIF8/,
  'image/webp': /^RIFF.{4}WEBP/s,
  'image/avif': /^.{4}ftypavi[fs]/s,
  'image/svg+xml': /<svg[\s>]/,
};

export interface Picture {
  picture: NamedFile;
  thumbnail: NamedFile;
}

export interface PictureOptions {
  /** An SVG can take without bound to draw, so only the operator's own are accepted. */
  allowSvg?: boolean;
}

/** Decoding takes much memory, so pictures wait their turn. */
let lastInLine: Promise<unknown> = Promise.resolve();

/** Stores a picture and a thumbnail of it. What is no picture fails as `invalid` or `tooLarge`. */
export function storePicture(
  storage: Storage,
  source: { path: string; name: string },
  options: PictureOptions = {},
): Promise<Picture> {
  const stored = lastInLine.then(() => store(storage, source, options));
  lastInLine = stored.catch(() => undefined);
  return stored;
}

async function store(
  { files }: Storage,
  { path, name }: { path: string; name: string },
  { allowSvg = false }: PictureOptions,
): Promise<Picture> {
  if ((await stat(path)).size > MAX_BYTES) {
    throw new OcsError('tooLarge', `A preview may have at most ${sizeInWords(MAX_BYTES)}.`);
  }
  const bytes = await readFile(path);
  const start = bytes.toString('latin1', 0, 2048);
  const mimeType = Object.keys(SIGNATURES).find((type) => SIGNATURES[type]?.test(start));
  if (!mimeType || (mimeType === 'image/svg+xml' && !allowSvg)) {
    throw new OcsError('invalid', 'A preview must be a PNG, JPEG, GIF, WebP or AVIF picture.');
  }

  const { data, extension } = await shrink(bytes);
  return {
    picture: { ...(await files.put(bytes)), name, mimeType },
    thumbnail: { ...(await files.put(data)), name: `${parse(name).name}-small.${extension}` },
  };
}

async function shrink(bytes: Buffer): Promise<{ data: Buffer; extension: string }> {
  // Loaded on first use, as most gateways never need it.
  const { default: sharp } = await import('sharp');
  sharp.cache(false);
  try {
    const image = sharp(bytes, { limitInputPixels: MAX_PIXELS, failOn: 'error', autoOrient: true });
    const { hasAlpha } = await image.metadata();
    // Qt reads these two without a plugin.
    const extension = hasAlpha ? 'png' : 'jpeg';
    image.resize(THUMBNAIL).toFormat(extension).timeout({ seconds: MAX_SECONDS });
    return { data: await image.toBuffer(), extension };
  } catch (cause) {
    if (messageOf(cause).includes('pixel limit')) {
      throw new OcsError('tooLarge', `A preview may have at most ${MAX_PIXELS / 1e6} megapixels.`);
    }
    throw new OcsError('invalid', 'The preview is damaged, or too hard to draw.', { cause });
  }
}
