import fc from 'fast-check';
import { XMLValidator } from 'fast-xml-parser';
import { inUtc, timestampFrom } from '../../src/core/envelope/dates';
import { writeSuccess } from '../../src/core/envelope/envelope';
import type { Codec } from '../../src/core/envelope/record';
import type { Format } from '../../src/core/envelope/surface';
import { list } from '../../src/core/envelope/value';
import { activityRecord, cloudActivityRecord } from '../../src/core/services/activity/records';
import { commentRecord } from '../../src/core/services/comments/records';
import {
  categoryRecord,
  choiceRecord,
  contentRecord,
  downloadRecord,
  licenseRecord,
} from '../../src/core/services/content/records';
import { eventRecord } from '../../src/core/services/event/records';
import { fanRecord } from '../../src/core/services/fan/records';
import { forumRecord, topicRecord } from '../../src/core/services/forum/records';
import { friendRecord } from '../../src/core/services/friend/records';
import { questionRecord } from '../../src/core/services/knowledgebase/records';
import { folderRecord, messageRecord } from '../../src/core/services/message/records';
import {
  attributeRecord,
  balanceRecord,
  personRecord,
} from '../../src/core/services/person/records';
import { privateAttributeRecord } from '../../src/core/services/privatedata/records';
import { readXml, type XmlElement } from '../../src/core/xml/read';
import * as any from './arbitraries';

const RECORDS = Object.entries({
  activity: [activityRecord, any.activity],
  attribute: [attributeRecord, any.attribute],
  balance: [balanceRecord, any.balance],
  category: [categoryRecord, any.category],
  choice: [choiceRecord, any.choice],
  'activity of 2.0': [cloudActivityRecord, any.cloudActivity],
  comment: [commentRecord, any.comment],
  content: [contentRecord, any.content],
  download: [downloadRecord, any.download],
  event: [eventRecord, any.event],
  fan: [fanRecord, any.fan],
  folder: [folderRecord, any.folder],
  forum: [forumRecord, any.forum],
  friend: [friendRecord, any.friend],
  licence: [licenseRecord, any.license],
  message: [messageRecord, any.message],
  person: [personRecord, any.person],
  'private attribute': [privateAttributeRecord, any.attribute],
  question: [questionRecord, any.question],
  topic: [topicRecord, any.topic],
}) as [string, [Codec<object>, fc.Arbitrary<object>]][];

function replyWith<Item>(codec: Codec<Item>, item: Item, format: Format) {
  const data = list('record', [codec.write(item, { format, urlOf: String })]);
  return writeSuccess({ data }, { surface: 'v1', format, vendorForm: false });
}

async function throughXml<Item>(codec: Codec<Item>, item: Item) {
  const xml = replyWith(codec, item, 'xml');
  expect(XMLValidator.validate(xml)).toBe(true);
  const [, data] = (await readXml(Buffer.from(xml))).children;
  return codec.read(data.children[0]);
}

function throughJson<Item>(codec: Codec<Item>, item: Item) {
  const { data } = JSON.parse(replyWith(codec, item, 'json'));
  return codec.read(elementsOf('record', data[0])[0]);
}

/** The gateway reads no JSON of its own, so this turns that into the elements that it stands for. */
function elementsOf(name: string, json: unknown): XmlElement[] {
  const element = { name, attributes: {}, children: [], text: '' };
  if (Array.isArray(json)) {
    if (name !== 'children') return json.flatMap((item) => elementsOf(name, item));
    const children = json.flatMap((child) =>
      'comment' in child ? elementsOf('comment', child.comment) : elementsOf('forum', child),
    );
    return [{ ...element, children }];
  }
  if (typeof json !== 'object' || json === null) return [{ ...element, text: String(json) }];

  const { width, value } = json as Record<string, string>;
  if (width !== undefined) return [{ ...element, attributes: { width }, text: value }];
  const children = Object.entries(json).flatMap(([key, field]) => elementsOf(key, field));
  return [{ ...element, children }];
}

/** As a result comes out of the cache. Jest would take a field named `constructor` for a class. */
function expectSame(actual: object, expected: object) {
  const entries = (_name: string, value: unknown) =>
    value && typeof value === 'object' && !Array.isArray(value)
      ? Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))
      : value;
  expect(JSON.stringify(actual, entries)).toBe(JSON.stringify(expected, entries));
}

describe.each(RECORDS)('any %s', (_name, [codec, arbitrary]) => {
  test('survives XML and JSON', () =>
    fc.assert(
      fc.asyncProperty(arbitrary, async (item) => {
        expectSame(await throughXml(codec, item), item);
        expectSame(throughJson(codec, item), item);
      }),
      { numRuns: 60 },
    ));
});

test('a character that XML cannot hold is replaced there, and kept in JSON', async () => {
  const item = { id: '1', name: 'a\x01b\ud800c\uffff' };
  expect(await throughXml(choiceRecord, item)).toEqual({ id: '1', name: 'a\ufffdb\ufffdc\ufffd' });
  expect(throughJson(choiceRecord, item)).toEqual(item);
});

describe("another server's XML", () => {
  async function passedOn<Item>(codec: Codec<Item>, fields: string) {
    return replyWith(codec, codec.read(await readXml(`<record>${fields}</record>`)), 'xml');
  }

  test.each([
    ['a value that is not of its kind', '<score>n/a</score>', '<score>n/a</score>'],
    ['a date that is none', '<changed>0000-00-00</changed>', '<changed>0000-00-00</changed>'],
    ['a name that only looks numbered', '<downloadsha256>f0</downloadsha256>', '256>f0<'],
    ['a fraction, which Attica reads as 0', '<score>66.6</score>', '<score>67</score>'],
    ['a nested field, at which Attica stops', '<a>x <b>y</b></a>', '<a>x y</a>'],
    ['a name with a prefix', '<dc:title>x</dc:title>', '<dc_title>x</dc_title>'],
    ['a file without a name', '<downloadlink2>http://a/b</downloadlink2>', 'name2>Download 2<'],
  ])('keeps %s', async (_case, received, sent) => {
    expect(await passedOn(contentRecord, `<id>1</id>${received}`)).toContain(sent);
  });

  test('loses the placeholder of a person without a picture', async () => {
    const fields = '<avatarpic>http://a/nopic.png</avatarpic><avatarpicfound>0</avatarpicfound>';
    expect(await passedOn(personRecord, fields)).not.toContain('nopic');
  });
});

test.each([
  ['2026-01-31', '2026-01-31T00:00:00+00:00', '2026-01-31T00:00:00+00:00'],
  ['2026-01-31 10:00:00', '2026-01-31T10:00:00+00:00', '2026-01-31T10:00:00+00:00'],
  ['2026-01-31T10:00:00.123Z', '2026-01-31T10:00:00+00:00', '2026-01-31T10:00:00+00:00'],
  ['2026-01-31T23:30-0500', '2026-01-31T23:30:00-05:00', '2026-02-01T04:30:00+00:00'],
  ['2026-02-30', undefined, undefined],
  ['2026-01-31T25:00', undefined, undefined],
  ['1769853600', undefined, undefined],
])('the date %s is %s, and in UTC %s', (written, local, utc) => {
  expect([timestampFrom(written), inUtc(written)]).toEqual([local, utc]);
});
