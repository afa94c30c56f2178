import fc from 'fast-check';

// Records as a port may give them. An empty text is left out, since it reads back as unset.

const AWKWARD = ['007', '1.10', '1e3', 'true', 'null', ']]>', '&amp;', '&#233;', '<a>', '"', "'"];
const SPACES = [' ', '\t', '\n', '\r', '\r\n', '\u00a0', '\u0085', '\u2028', '\ufeff'];

// eslint-disable-next-line no-control-regex -- XML cannot hold these
const NOT_IN_XML = /[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/;

const character = fc
  .string({ unit: 'binary', minLength: 1, maxLength: 1 })
  .filter((one) => !NOT_IN_XML.test(one));

export const text = fc.string({
  unit: fc.oneof(character, fc.constantFrom(...AWKWARD, ...SPACES, 'Köln', '🎉')),
  minLength: 1,
  maxLength: 5,
});

const token = text.map((value) => value.trim()).filter(Boolean);
const count = fc.nat();
const id = fc.oneof(token, fc.bigInt({ min: 0n, max: 10n ** 20n }).map(String));
const decimal = fc.double({ min: -180, max: 180, noNaN: true }).map((value) => value + 0);

const clock = fc
  .date({ min: new Date('1900-01-01'), max: new Date('9000-01-01'), noInvalidDate: true })
  .map((date) => date.toISOString().slice(0, 19));
const instant = clock.map((time) => `${time}+00:00`);
const localTime = fc
  .tuple(clock, fc.constantFrom('+00:00', '-05:00', '+05:45', '+14:00'))
  .map((parts) => parts.join(''));

const extraValue = fc.oneof(
  text,
  fc.array(text, { minLength: 2, maxLength: 3 }),
  fc.record({ '@width': text, '#text': text }, { noNullPrototype: true }),
);

function extraOf(...names: string[]) {
  const options = { minKeys: 1, noNullPrototype: true };
  return fc.dictionary(fc.constantFrom(...names), extraValue, options);
}

const extra = extraOf('badge', 'x-y.z', 'constructor', 'toString', 'size2');

type Model = Record<string, fc.Arbitrary<unknown>>;

function record(mandatory: Model, optional: Model) {
  const requiredKeys = Object.keys(mandatory);
  return fc.record({ ...mandatory, ...optional }, { requiredKeys, noNullPrototype: true });
}

/** Gives each of `names` the same arbitrary. */
function each(names: string, arbitrary: fc.Arbitrary<unknown>): Model {
  return Object.fromEntries(names.split(' ').map((name) => [name, arbitrary]));
}

function numbered(item: fc.Arbitrary<object>) {
  return fc
    .uniqueArray(fc.tuple(fc.integer({ min: 1, max: 120 }), item), {
      selector: ([position]) => position,
      maxLength: 3,
    })
    .map((slots) => slots.sort(([a], [b]) => a - b))
    .map((slots) => slots.map(([position, fields]) => ({ position, ...fields })));
}

function tree(mandatory: Model, optional: Model, depth = 2): fc.Arbitrary<object> {
  const children =
    depth === 0
      ? fc.constant([])
      : fc.array(tree(mandatory, optional, depth - 1), { maxLength: 2 });
  return record({ ...mandatory, children }, optional);
}

export const choice = record({ id, name: text }, { extra });

export const category = record(
  { id, name: text },
  { displayName: text, ...each('parentId xdgType', token), extra },
);

export const license = record({ id, name: text }, { link: token, extra });

const signature = each('gpgFingerprint gpgSignature packageName', text);

export const download = record(
  { link: token },
  { way: count, ...each('mimeType repository', token), ...signature, extra },
);

const file = record(
  { name: text },
  {
    ...each('link md5 repository', token),
    ...each('distribution priceReason version tags', text),
    ...each('way sizeKiB', count),
    ...signature,
    price: decimal,
    extra: extraOf('download_package_arch', 'download_package_type'),
  },
);

const preview = record({ picture: token }, { thumbnail: token });

export const content = record(
  { id, files: numbered(file), previews: numbered(preview) },
  {
    ...each('name version categoryName language personId', text),
    ...each('summary description changelog license tags', text),
    ...each('licenseId detailPage', token),
    ...each('created changed', localTime),
    ...each('downloads score comments fans', count),
    categoryId: id,
    extra,
  },
);

export const person = record(
  { id: text },
  {
    ...each('firstName lastName company city country description', text),
    ...each('homepage avatar birthday profilePage', token),
    ...each('latitude longitude', decimal),
    privacy: fc.constantFrom(0, 1, 2, 3),
    extra,
  },
);

export const friend = record({ id: text }, { ...each('firstName lastName', text), avatar: token });

export const balance = record(each('currency amount', token), {});

export const attribute = record(each('app key value', text), { changed: instant });

export const folder = record({ id, name: text, type: token }, { messageCount: count, extra });

export const message = record(
  { id, ...each('from subject', text), status: fc.constantFrom(0, 1, 2) },
  { ...each('firstName lastName to body', text), profilePage: token, sent: instant, extra },
);

export const activity = record(
  { id, message: text },
  {
    ...each('personId firstName lastName', text),
    ...each('profilePage avatar link', token),
    time: instant,
    type: count,
    extra,
  },
);

export const cloudActivity = record(
  { id, ...each('subject message', text) },
  { file: text, link: token, time: instant },
);

export const fan = record({ personId: text }, { since: instant, extra });

export const question = record(
  { id, answered: fc.boolean(), subject: text },
  {
    ...each('categoryName user text answer answerUser', text),
    ...each('contentId detailPage', token),
    changed: instant,
    comments: count,
    extra,
  },
);

export const event = record(
  { id, name: text },
  {
    ...each('description categoryName user organizer location city country phone fax', text),
    ...each('homepage email detailPage', token),
    ...each('start end', localTime),
    ...each('latitude longitude', decimal),
    ...each('comments participants', count),
    changed: instant,
    extra,
  },
);

export const comment = tree(
  { id, text },
  { ...each('subject user', text), date: instant, score: count, extra },
);

export const forum = tree(
  { id, name: text },
  { description: text, date: instant, icon: token, topics: count, extra },
);

export const topic = record(
  { id, forumId: token, subject: text },
  { ...each('user text', text), changed: instant, comments: count, extra },
);
