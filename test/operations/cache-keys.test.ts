import fc from 'fast-check';
import { request } from 'undici';
import { defineAdapter } from '../../src/adapters/adapter';
import type { Caller } from '../../src/core/caller';
import { childOf, readXml } from '../../src/core/xml/read';
import { basic } from '../support/client';
import { startGateway, type TestGateway } from '../support/gateway';

// A question is what a request means. The backend answers each with the question itself, so a
// reply from the wrong entry shows, and so does a second call for the same question.

let backendCalls = 0;

const echo = defineAdapter({
  options: {},
  create(_options, { name }) {
    const answer = async (input: object, { user }: Caller) => {
      backendCalls++;
      const said = JSON.stringify({ backend: name, user: user?.id, input });
      return { id: '1', name: said, value: said, app: '', key: '', previews: [], files: [] };
    };
    const answers = async (input: object, caller: Caller) => [await answer(input, caller)];
    const page = async (input: object, caller: Caller) => ({ items: await answers(input, caller) });
    return {
      services: { content: { list: page, get: answer }, privatedata: { get: answers } },
      auth: {
        accepts: ['password'],
        check: async (given) => (given.kind === 'password' ? { id: given.login } : undefined),
      },
    };
  },
});

/** Few and alike, so that questions often differ in one place only, or in where a text is cut. */
const WORDS = [
  'a',
  'A',
  'a b',
  'a+b',
  'a%20b',
  'a%2Bb',
  'a&user=b',
  'a/b',
  'a","b',
  'é',
  'e\u0301',
];
const word = fc.constantFrom(...WORDS, 'b', '1', '01', 'null', 'undefined');
const maybe = <T>(value: fc.Arbitrary<T>) => fc.option(value, { nil: undefined, freq: 2 });
const ids = fc.subarray(['1', '12', '2']);

const PARTS = {
  kind: fc.constantFrom('listing', 'listing', 'item', 'private'),
  backend: fc.constantFrom('one', 'two'),
  user: maybe(fc.constantFrom('ann', 'bob')),
  id: word,
  search: maybe(word),
  author: maybe(word),
  filter: maybe(word),
  categories: ids,
  licenses: ids,
  sort: fc.constantFrom('new', 'alpha'),
  page: fc.constantFrom(0, 1, 10),
  pageSize: fc.constantFrom(1, 10),
};

const question = fc.record(PARTS);
type Question = typeof question extends fc.Arbitrary<infer Value> ? Value : never;

const oneChange = fc.oneof(
  ...Object.entries(PARTS).map(([name, part]) => fc.record({ [name]: part })),
);

const spelling = fc.record({
  reversed: fc.boolean(),
  spellsDefaults: fc.boolean(),
  plusForSpace: fc.boolean(),
  finalSlash: fc.constantFrom('', '/'),
  surface: fc.constantFrom('v1', 'ocs/v1'),
  format: fc.constantFrom('xml', 'json'),
});
type Spelling = typeof spelling extends fc.Arbitrary<infer Value> ? Value : never;

function userOf({ kind, user }: Question) {
  return kind === 'private' ? (user ?? 'ann') : user;
}

/** `round` makes the question new to the cache. */
function meaningOf(asked: Question, round: string) {
  const { kind, backend, id, search, author, filter, categories, licenses, sort } = asked;
  const listing = {
    ...{ categories, licenses, distributions: [], search, user: author, tags: round, sort },
    ...{ hostedOnly: false, page: asked.page, pageSize: asked.pageSize, extra: { filter } },
  };
  const input = { listing, item: { id: round + id }, private: { app: round + id, key: search } };
  return JSON.parse(JSON.stringify({ backend, user: userOf(asked), input: input[kind] }));
}

function queryOf(asked: Question, how: Spelling, round: string) {
  const inOrder = <T>(items: T[]) => (how.reversed ? [...items].reverse() : items);
  const usual: Record<string, unknown> = { sortmode: 'new', page: 0, pagesize: 10 };
  const parameters = Object.entries({
    categories: inOrder(asked.categories).join('x'),
    license: inOrder(asked.licenses).join(','),
    search: asked.search ?? '',
    user: asked.author ?? '',
    filter: asked.filter ?? '',
    tags: round,
    sortmode: asked.sort,
    page: asked.page,
    pagesize: asked.pageSize,
  }).filter(([name, value]) => how.spellsDefaults || value !== (usual[name] ?? ''));
  const query = inOrder(parameters)
    .map(([name, value]) => (value === '' ? name : `${name}=${encodeURIComponent(value)}`))
    .join('&');
  return how.plusForSpace ? query.replaceAll('%20', '+') : query;
}

function targetOf(asked: Question, how: Spelling, round: string) {
  const id = encodeURIComponent(round + asked.id);
  const key = asked.search === undefined ? '' : `/${encodeURIComponent(asked.search)}`;
  const path = {
    listing: 'content/data',
    item: `content/data/${id}`,
    private: `privatedata/getattribute/${id}${key}`,
  }[asked.kind];
  const query = asked.kind === 'listing' ? `&${queryOf(asked, how, round)}` : '';
  return `/${asked.backend}/${how.surface}/${path}${how.finalSlash}?format=${how.format}${query}`;
}

let gateway: TestGateway;

async function answerTo(target: string, headers: Record<string, string>) {
  const body = await (await request(gateway.url + target, { headers })).body.text();
  const field = target.includes('privatedata') ? 'value' : 'name';
  if (target.includes('format=json')) return JSON.parse(JSON.parse(body).data[0][field]);
  const record = childOf(await readXml(body), 'data')?.children[0];
  return JSON.parse(childOf(record, field)?.text ?? '');
}

beforeAll(async () => {
  const provider = (id: string) => ({ id, auth: id, services: { content: id, privatedata: id } });
  gateway = await startGateway(
    {
      rateLimit: false,
      backends: { one: { type: 'echo' }, two: { type: 'echo' } },
      providers: [provider('one'), provider('two')],
    },
    { adapters: { echo } },
  );
});

afterAll(() => gateway.close());

test('requests share a cached result if they mean the same, and only then', async () => {
  let rounds = 0;
  const variations = fc.array(fc.tuple(oneChange, spelling), { minLength: 4, maxLength: 8 });
  await fc.assert(
    fc.asyncProperty(question, variations, async (first, changes) => {
      const round = `round${rounds++}-`;
      const meanings = new Set<string>();
      backendCalls = 0;
      // Twice, since a repeated request is answered from finished bytes, by a key of another kind.
      for (const [change, how] of [...changes, ...changes]) {
        const asked = { ...first, ...change } as Question;
        const user = userOf(asked);
        const headers: Record<string, string> = user ? { authorization: basic(user, 'pw') } : {};
        const meaning = meaningOf(asked, round);
        expect(await answerTo(targetOf(asked, how, round), headers)).toEqual(meaning);
        meanings.add(JSON.stringify(meaning));
      }
      expect(backendCalls).toBe(meanings.size);
    }),
    { numRuns: 60 },
  );
});

test('one address that means two things to two clients has two entries', async () => {
  const target = '/one/v1/content/data?format=json&search=c++';
  const attica = { 'content-type': 'application/x-www-form-urlencoded' };
  for (const headers of [attica, {}, attica, {}]) {
    const { input } = await answerTo(target, headers);
    expect(input.search).toBe(headers === attica ? 'c++' : 'c  ');
  }
});
