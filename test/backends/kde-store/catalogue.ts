import { createHash } from 'node:crypto';

export interface StoreCategory {
  id: number;
  name: string;
  displayName?: string;
  parentId?: number;
  xdgType?: string;
}

export interface StoreFile {
  name: string;
  size: number;
  md5: string;
  /** The bytes, in pieces, so that a large file need not be in memory. */
  chunks: () => Iterable<Buffer>;
  version?: string;
  tags?: string;
  /** The author's own site. The file host sends callers on to it, and the store knows no MD5. */
  redirectTo?: string;
}

export interface StoreComment {
  id: number;
  text: string;
  user: string;
  children?: StoreComment[];
}

export interface StoreItem {
  id: number;
  name: string;
  version: string;
  categoryId: number;
  user: string;
  created: string;
  changed: string;
  downloads: number;
  score: number;
  summary: string;
  description: string;
  changelog: string;
  tags: string;
  /** Names of pictures on the file host, or whole addresses. */
  previews: string[];
  files: StoreFile[];
  comments: StoreComment[];
  /** Fields of a store that is newer than its published source. */
  extra?: Record<string, string>;
}

export const CATEGORIES: StoreCategory[] = [
  { id: 295, name: 'Wallpapers', xdgType: 'wallpapers' },
  { id: 299, name: 'KDE Wallpaper (other)', displayName: 'KDE Plasma', parentId: 295 },
  { id: 112, name: 'KDE Color Scheme KDE4', displayName: 'Plasma Color Schemes' },
  { id: 132, name: 'Icons', displayName: 'Full Icon Themes', xdgType: 'icons' },
];

export function storeFile(name: string, content: string | Buffer, more: Partial<StoreFile> = {}) {
  const bytes = Buffer.from(content);
  return streamedFile(name, () => [bytes], more);
}

/** A file of `megabytes` MB that takes one of memory. */
export function largeFile(name: string, megabytes: number) {
  const block = Buffer.alloc(2 ** 20, name);
  return streamedFile(name, () => Array.from({ length: megabytes }, () => block));
}

function streamedFile(name: string, chunks: StoreFile['chunks'], more: Partial<StoreFile> = {}) {
  const hash = createHash('md5');
  let size = 0;
  for (const chunk of chunks()) {
    hash.update(chunk);
    size += chunk.length;
  }
  return { name, size, md5: hash.digest('hex'), chunks, ...more } satisfies StoreFile;
}

/** A plain item in Wallpapers, with one file. */
export function storeItem(id: number, more: Partial<StoreItem> = {}): StoreItem {
  return {
    id,
    name: `Item ${id}`,
    version: '1.0',
    categoryId: 295,
    user: 'ann',
    created: '2024-03-01T09:30:00-05:00',
    changed: '2025-06-30T22:15:00-04:00',
    downloads: 12,
    score: 70,
    summary: '',
    description: `The description of item ${id}.`,
    changelog: '',
    tags: '',
    previews: [],
    files: [storeFile(`item-${id}.txt`, `The bytes of item ${id}.`)],
    comments: [],
    ...more,
  };
}

const WORDS =
  `amber arctic aurora autumn blue breeze bright calm canyon cloud colour coral crisp dark
  dawn desert desktop dusk flat forest frost glass gradient harbour icon lake light meadow minimal
  mist modern moon mountain neon night ocean panel pastel pixel plasma quiet rain retro river round
  shadow sky slate snow soft solar spring stone storm summer theme tide valley warm wave winter`.split(
    /\s+/,
  );

/** The same items at each call, with ids from 1000001. A listing of 100 is about 225 kB of XML. */
export function generateItems(count: number): StoreItem[] {
  let state = 20090818;
  const below = (limit: number) => (state = (state * 48271) % 2147483647) % limit;
  const words = (length: number) => Array.from({ length }, () => WORDS[below(WORDS.length)]);
  const day = (number: number) =>
    new Date(Date.UTC(2020, 0, 1 + number, below(24), below(60)))
      .toISOString()
      .replace('.000Z', '-05:00');

  return Array.from({ length: count }, (_, index) => {
    const id = 1_000_001 + index;
    const slug = words(2).join('-');
    const version = `${below(4)}.${below(12)}`;
    return storeItem(id, {
      name: slug.replace('-', ' ').replace(/\b\w/g, (letter) => letter.toUpperCase()),
      version,
      categoryId: CATEGORIES[index % CATEGORIES.length].id,
      user: `${words(1)}${below(100)}`,
      created: day(index),
      changed: day(index + 1 + below(400)),
      downloads: below(50_000),
      score: 40 + below(60),
      summary: words(5).join(' '),
      description: `<b>${slug}</b>: ${words(20 + below(120)).join(' ')}.<br />`,
      changelog: `${version}: ${words(8).join(' ')}`,
      tags: [...words(3), 'original-product'].join(','),
      previews: Array.from(
        { length: index % 3 === 0 ? 3 : 2 },
        (_, number) => `${createHash('sha1').update(`${id} ${number}`).digest('hex')}.png`,
      ),
      files: [
        storeFile(`${slug}-${version}.txt`, `${id} ${words(300).join(' ')}`, {
          version,
          tags: 'data##mimetype=text/plain',
        }),
      ],
    });
  });
}
