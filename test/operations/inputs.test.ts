import { statusOf } from '../../src/core/envelope/status';
import type { Surface } from '../../src/core/envelope/surface';
import type { OcsError } from '../../src/core/errors';
import type { Parameters } from '../../src/core/operations/parameters';
import { inputOf, route } from './requests';

const ITEM = { name: 'Item', type: '1' };
const EVENT = { name: 'Party', category: '10' };
const PERSON = { login: 'ann', password: 'p', firstname: 'A', lastname: 'B', email: 'a@b.example' };
const COMMENT = { type: '1', content: '1', subject: 'Hi', message: 'Well' };

function refusalOf(request: string, parameters: Parameters) {
  try {
    return { accepted: inputOf(request, parameters) };
  } catch (error) {
    const dialect = { surface: 'v1', format: 'xml', vendorForm: false } as const;
    const { code } = statusOf(error as OcsError, dialect, route(request).operation);
    return { code, message: (error as OcsError).message };
  }
}

test.each<[string, Parameters, object]>([
  ['POST content/vote/1', { vote: 'good' }, { vote: 100 }],
  ['POST content/vote/1', { vote: 'bad' }, { vote: 0 }],
  ['GET content/data', { categories: '2x1x2', license: '' }, { categories: ['1', '2'] }],
  ['GET content/data', { package_types: '1', format: 'json' }, { extra: { package_types: '1' } }],
  ['GET content/download/1', {}, { position: 1 }],
  ['GET event/data', { startat: '31-01-2026' }, { startAt: '2026-01-31' }],
  ['GET event/data', { country: 'us', startat: '' }, { country: 'US', startAt: undefined }],
  ['GET forums/data', {}, { page: 0, pageSize: 10 }],
  ['GET forum/topics/list', { forum: '3', 'forum[]': ['2', '3'] }, { forumIds: ['2', '3'] }],
  ['GET knowledgebase/data', { sortmode: 'high' }, { sort: 'new' }],
  ['POST comments/add', { ...COMMENT, parent: '0' }, { parentId: undefined, subId: '0' }],
  ['POST comments/vote/forum-7', { vote: '1' }, { id: '7', heldBy: 'forum' }],
  ['POST content/add', { ...ITEM, donation: '' }, { donation: false }],
  ['POST content/add', { ...ITEM, donation: 'yes' }, { donation: true }],
  [
    'POST content/add',
    { ...ITEM, homepage: 'example.org', homepage3: 'example.org:8080/a' },
    { homepages: [{ position: 1, url: 'example.org' }, { position: 3 }] },
  ],
  [
    'POST event/add',
    { ...EVENT, startdate: '2026-01-31 23:30-0500' },
    { start: '2026-01-31T23:30:00-05:00' },
  ],
])('%s understands %j', (request, parameters, expected) => {
  expect(inputOf(request, parameters)).toMatchObject(expected);
});

test('a position from Attica leaves the city as it is, and an empty city alone clears it', () => {
  const position = { latitude: '1.5', longitude: '-2', city: '', country: '' };
  expect(inputOf('POST person/self', position)).toEqual({ latitude: 1.5, longitude: -2 });
  expect(inputOf('POST person/self', { city: '' })).toEqual({ city: '' });
});

test('the activity list of 2.0 gives 30 from the start', () => {
  expect(inputOf('GET cloud/activity', {}, 'v2.php')).toEqual({ offset: 0, count: 30 });
});

test.each<[request: string, wrong: Parameters, code: number, others?: Parameters]>([
  ['POST person/check', { login: '' }, 101],
  ['POST person/add', { login: '' }, 101, PERSON],
  ['POST person/add', { password: '' }, 101, PERSON],
  ['POST person/add', { lastname: ' ' }, 101, PERSON],
  ['POST person/self', { latitude: '91' }, 400],
  ['POST person/self', { homepage: ' JavaScript:alert(1)' }, 400],
  ['POST person/self', { homepage: '\x01javascript:alert(1)' }, 400],
  ['POST person/self', { homepage: 'java\nscript:alert(1)' }, 400],
  ['GET person/data', { longitude: '' }, 400, { latitude: '1' }],
  ['POST friend/invite/bob', { message: ' ' }, 101],
  ['POST message/2', { subject: '' }, 102, { to: 'bob', message: 'Hi' }],
  ['GET message/0', { status: '3' }, 400],
  ['GET content/data', { page: '-1' }, 400],
  ['GET content/data', { pagesize: '1001' }, 400],
  ['GET content/data', { sortmode: 'best' }, 400],
  ['GET content/data', { search: 'a\0b' }, 400],
  ['POST content/vote/1', { vote: '50.5' }, 400],
  ['POST content/add', { name: '' }, 101, ITEM],
  ['POST content/add', { downloadlink1: 'file:///etc/passwd' }, 400, ITEM],
  ['POST content/add', { downloadbuyprice12: '-1' }, 400, ITEM],
  ['POST content/uploaddownload/1', { localfile: '' }, 102],
  ['POST content/uploaddownload/1', { localfile: 'no file' }, 101],
  ['POST event/add', { startdate: '2026-02-30' }, 400, EVENT],
  ['POST event/add', { enddate: '2026-01-30' }, 400, { ...EVENT, startdate: '2026-01-31' }],
  ['POST comments/add', { content: '' }, 101, COMMENT],
  ['POST comments/add', { message: '' }, 102, COMMENT],
  ['POST comments/add', { type: '2' }, 400, COMMENT],
])('%s refuses %j with %i, and names it', (...[request, wrong, code, others]) => {
  expect(refusalOf(request, { ...others, ...wrong })).toEqual({
    code,
    message: expect.stringContaining(`parameter ${Object.keys(wrong)[0]} `),
  });
});

test('a listing passes on 32 unknown parameters, and no more', () => {
  const unknown = (length: number) =>
    Object.fromEntries(Array.from({ length }, (_, index) => [`filter${index}`, '1']));
  expect(inputOf('GET content/data', unknown(32))).toMatchObject({ extra: unknown(32) });
  expect(refusalOf('GET content/data', unknown(33))).toMatchObject({ code: 400 });
});

describe.each(['POST content/add', 'POST content/edit/1'])('%s', (request) => {
  const link = 'https://example.org/a';

  test.each([
    ['downloadlink', 12, 'files'],
    ['homepage', 10, 'homepages'],
    ['video', 3, 'videos'],
  ])('takes %s up to %i, and refuses a value that it would lose', (name, last, list) => {
    const upToLast = { ...ITEM, [name + last]: link, [name + (last + 1)]: '' };
    expect(inputOf(request, upToLast)).toMatchObject({ [list]: [{ position: last }] });

    for (const position of [0, last + 1]) {
      expect(refusalOf(request, { ...ITEM, [name + position]: link })).toEqual({
        code: 400,
        message: `The parameter ${name}${position} must end in a number from 1 to ${last}.`,
      });
    }
  });
});

test.each<[string, string, Surface]>([
  ['homepage', 'POST person/self', 'v1'],
  ['path', 'GET apps/files_sharing/api/v1/shares', 'v2.php'],
])('the %s of %s has up to 4,096 characters', (name, request, surface) => {
  const read = (length: number) => inputOf(request, { [name]: 'x'.repeat(length) }, surface);
  expect(read(4096)).toMatchObject({ [name]: 'x'.repeat(4096) });
  expect(() => read(4097)).toThrow(`${name} must be at most 4096 characters`);
});
