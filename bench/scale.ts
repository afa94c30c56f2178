import { randomBytes } from 'node:crypto';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { sql } from 'kysely';
import { Client } from 'pg';
import { saveCategory } from '../src/adapters/local/content/categories';
import type { Item } from '../src/adapters/local/content/item';
import { addItems } from '../src/adapters/local/content/items';
import { contentReading } from '../src/adapters/local/content/reading';
import { timestamp } from '../src/adapters/local/content/release';
import type { ContentQuery } from '../src/core/services/content/port';
import { openStorage, type Storage, type StoredFile } from '../src/storage';

// Times the embedded store's own work, with no cache and no HTTP to flatter the ratio. Both sizes
// are open at once and take turns, so that a busy machine slows both alike.

const [SMALL, LARGE] = [10_000, 100_000];
const TARGET = 3;
const ROUNDS = 41;
const CATEGORIES = 20;
const VOCABULARY = 20_000;
const POSTGRES_URL = process.env.OCS_TEST_POSTGRES_URL ?? 'postgres://postgres@127.0.0.1/postgres';

type Reader = ReturnType<typeof contentReading>;
type Read = (reader: Reader, round: number) => Promise<unknown>;

const caller = { providerId: 'bench', address: '127.0.0.1' };

function listing(query: Partial<ContentQuery>): Read {
  const everything = { categories: [], distributions: [], licenses: [], hostedOnly: false };
  const firstPage = { sort: 'new', page: 0, pageSize: 20, extra: {} } as const;
  return (reader) => reader.list({ ...everything, ...firstPage, ...query }, caller);
}

const READS: Record<string, Read> = {
  'listing, newest': listing({}),
  'listing, 3 categories by score': listing({ categories: ['1', '2', '3'], sort: 'high' }),
  'listing, page 20 by name': listing({ sort: 'alpha', page: 20 }),
  'listing, one licence': listing({ licenses: ['4'], sort: 'down' }),
  'listing, one author': listing({ user: 'author7' }),
  'search, in 1 of 3 items': listing({ search: word(2) }),
  'search, in 1 of 70': listing({ search: word(130) }),
  'search, in 1 of 110': listing({ search: word(210) }),
  'search, in 1 of 500': listing({ search: word(1000) }),
  'search, in 1 of 5,000': listing({ search: word(10_000) }),
  'search, part of a word': listing({ search: word(20).slice(1, 5) }),
  'search, two words': listing({ search: `${word(2)} ${word(20)}` }),
  'search, in a category': listing({ search: word(20), categories: ['1'] }),
  'search, no match': listing({ search: 'xylophone' }),
  item: (reader, round) => reader.get({ id: String(1 + round * 211) }, caller),
};

export async function run() {
  const rows = [...(await measure('SQLite')), ...(await measure('PostgreSQL'))];
  console.log(`Median ms of an uncached read. The ratio should be ${TARGET} or less.`);
  console.table(rows);
}

async function measure(database: 'SQLite' | 'PostgreSQL') {
  return withStore(database, SMALL, (small) =>
    withStore(database, LARGE, async (large) => {
      const rows = [];
      for (const [name, read] of Object.entries(READS)) {
        const [atSmall, atLarge] = await medians(read, [small, large]);
        rows.push({
          database,
          read: name,
          '10,000 items': Number(atSmall.toFixed(2)),
          '100,000 items': Number(atLarge.toFixed(2)),
          ratio: Number((atLarge / atSmall).toFixed(1)),
        });
      }
      return rows;
    }),
  );
}

async function medians(read: Read, readers: Reader[]) {
  const times = readers.map((): number[] => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, reader] of readers.entries()) {
      const start = performance.now();
      await read(reader, round);
      times[index].push(performance.now() - start);
    }
  }
  return times.map((taken) => taken.sort((first, second) => first - second)[ROUNDS >> 1]);
}

async function withStore<T>(engine: string, size: number, work: (reader: Reader) => Promise<T>) {
  const dataDir = await mkdtemp(join(tmpdir(), 'ocs-bench-'));
  const name = engine === 'PostgreSQL' ? `ocs_bench_${randomBytes(8).toString('hex')}` : undefined;
  if (name) await administer(`create database ${name}`);
  const database = name && Object.assign(new URL(POSTGRES_URL), { pathname: name }).href;
  const storage = await openStorage({ dataDir, database });
  try {
    await fill(storage, size);
    return await work(contentReading(storage.db));
  } finally {
    await storage.close();
    await rm(dataDir, { recursive: true });
    if (name) await administer(`drop database ${name} with (force)`);
  }
}

async function administer(statement: string) {
  const client = new Client(POSTGRES_URL);
  await client.connect();
  await client.query(statement).finally(() => client.end());
}

async function fill(storage: Storage, size: number) {
  const file = await storage.files.put(Buffer.from('An add-on.'));
  const random = seeded(1);
  for (let id = 1; id <= CATEGORIES; id++) {
    await storage.transaction((trx) => saveCategory(trx, { id: String(id), name: word(id) }));
  }
  for (let first = 1; first <= size; first += 1000) {
    const items = Array.from({ length: 1000 }, (_, index) => item(first + index, file, random));
    await storage.transaction((trx) => addItems(trx, items));
  }
  // What PostgreSQL does by itself within a minute or so.
  if (storage.engine.name === 'postgres') {
    await storage.transaction(async (trx) => {
      await storage.engine.allowLongWork(trx);
      await sql`analyze`.execute(trx);
    });
  }
}

function item(id: number, file: StoredFile, random: () => number): Item {
  const below = (limit: number) => Math.floor(random() * limit);
  // As in real text, a word is about as frequent as one over its rank.
  const words = (count: number) =>
    Array.from({ length: count }, () => word(Math.floor(VOCABULARY ** random()))).join(' ');
  const created = timestamp(1.4e12 + below(3e11));
  return {
    id,
    categoryId: String(1 + below(CATEGORIES)),
    ownerId: null,
    downloads: below(10_000),
    details: {
      name: words(2),
      description: words(17),
      tags: words(1),
      personId: `author${below(500)}`,
      licenseId: String(1 + below(10)),
      score: below(101),
      created,
      changed: created,
      files: [{ position: 1, stored: { ...file, name: `${id}.zip` } }],
      previews: [],
    },
  };
}

/** Eight letters that no other rank gives. */
function word(rank: number) {
  let rest = (rank * 2_654_435_761) % 80 ** 4;
  let letters = '';
  for (; letters.length < 8; rest = Math.floor(rest / 80)) {
    letters += 'bcdfghjklmnprstv'[rest % 16] + 'aeiou'[Math.floor((rest % 80) / 16)];
  }
  return letters;
}

function seeded(seed: number) {
  return () => (seed = (seed * 48_271) % 2_147_483_647) / 2_147_483_647;
}
