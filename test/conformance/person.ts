import type { World } from './fixture';
import { befriend, unfriend } from './seeds';
import {
  AWKWARD_TEXT,
  codeOf,
  dataOf,
  each,
  expectChallenge,
  firstOf,
  path,
  suiteOf,
  UTC_TIME,
  word,
} from './suite';

export const personConformance = suiteOf('person', (suite) => {
  suite.test('checks a login', [], async ({ stranger, ann, unknownPerson }) => {
    const { login, password } = ann;
    expect(await each('personid', stranger.post('person/check', { login, password }))).toEqual([
      ann.id,
    ]);
    expect(await codeOf(stranger.post('person/check', { password }))).toBe(101);
    const refused = await stranger.post('person/check', { login: unknownPerson, password: word() });
    expect(refused).toMatchObject({ code: 102, http: 200 });
  });

  suite.test(
    'gives each caller their own profile',
    ['person.self'],
    async ({ ann, bob, stranger }) => {
      expect(await each('personid', ann.v1.get('person/self'))).toEqual([ann.id]);
      expect(await each('personid', bob.v1.get('person/self'))).toEqual([bob.id]);
      expectChallenge(await stranger.get('person/self'));
    },
  );

  suite.test("reads another's profile", ['person.get'], async ({ reader, bob, unknownPerson }) => {
    const person = await firstOf(reader.get(path`person/data/${bob.id}`));
    expect(person).toMatchObject({ personid: bob.id, details: 'full' });
    expect(await each('personid', reader.get(path`person/data/${bob.id.toUpperCase()}`))).toEqual([
      bob.id,
    ]);
    expect(await codeOf(reader.get(path`person/data/${unknownPerson}`))).toBe(101);
  });

  suite.testStrangers('person.get', ({ bob }) => path`person/data/${bob.id}`);

  suite.test('finds people by name', ['person.search'], async ({ ann, bob }) => {
    expect(await each('personid', ann.v1.get('person/data', { name: bob.id }))).toContain(bob.id);
    expect(await dataOf(ann.v1.get('person/data', { name: word() }))).toEqual([]);
  });

  suite.test(
    'shows a new city in the next read',
    ['person.edit', 'person.self'],
    async ({ ann }) => {
      await dataOf(ann.v1.get('person/self'));
      const city = `Köln ${word()}`;
      await dataOf(ann.v1.post('person/self', { city }));
      expect((await firstOf(ann.v1.get('person/self'))).city).toContain(city);
      expect(await codeOf(ann.v1.post('person/self'))).toBe(101);
    },
  );

  suite.test(
    'finds people by place and distance',
    ['person.edit', 'person.search', 'profile places'],
    async ({ ann, bob, reader }) => {
      const city = `Århus ${word()}`;
      const find = (query: Record<string, string | number>) =>
        each('personid', reader.get('person/data', query));
      expect(await find({ city })).toEqual([]);
      await dataOf(
        ann.v1.post('person/self', { city, country: 'DK', latitude: -60, longitude: 10 }),
      );
      await dataOf(
        bob.v1.post('person/self', { city, country: 'SE', latitude: -62, longitude: 10 }),
      );

      expect(await find({ city: city.toUpperCase(), country: 'dk' })).toEqual([ann.id]);
      expect(await find({ city, latitude: -60.2, longitude: 10, distance: 0.5 })).toEqual([ann.id]);
      expect(await find({ city, latitude: -63, longitude: 10 })).toEqual([bob.id, ann.id]);
      expect(await find({ city, latitude: -63, longitude: 10, pagesize: 1, page: 1 })).toEqual([
        ann.id,
      ]);
    },
  );

  suite.test(
    'shows a profile only as far as its privacy goes',
    ['person.edit', 'person.get', 'person.search', 'friend.approve', 'profile privacy'],
    async (world) => {
      const { ann, bob, stranger } = world;
      const city = word();
      await dataOf(ann.v1.post('person/self', { city }));
      const readersAt = async (privacy: number) => {
        await dataOf(ann.v1.post('person/self', { privacy }));
        return readersOfAnn(world, city);
      };
      try {
        expect(await readersAt(0)).toEqual([stranger, bob.v1, ann.v1]);
        expect(await readersAt(1)).toEqual([bob.v1, ann.v1]);
        expect(await readersAt(2)).toEqual([ann.v1]);
        await befriend(world);
        expect(await readersOfAnn(world, city)).toEqual([bob.v1, ann.v1]);
        expect(await readersAt(3)).toEqual([ann.v1]);
        expect(await codeOf(bob.v1.get(path`person/data/${ann.id}`))).toBe(102);
        expect(await codeOf(bob.v1.get(path`friend/data/${ann.id}`))).toBe(101);
      } finally {
        await ann.v1.post('person/self', { privacy: 0 });
        await unfriend(world);
      }
    },
  );

  suite.test('tells the balance', ['person.balance'], async ({ ann }) => {
    expect(await firstOf(ann.v1.get('person/balance'))).toMatchObject({
      currency: expect.stringMatching(/^[A-Z]{3}$/),
      balance: expect.stringMatching(/^\d+(\.\d+)?$/),
    });
  });

  suite.test(
    'keeps attributes by app and key',
    ['person.attributes', 'person.setAttribute', 'person.removeAttribute'],
    async ({ ann, bob, reader }) => {
      const app = word();
      const attributes = path`person/attributes/${ann.id}/${app}`;
      expect(await dataOf(reader.get(attributes))).toEqual([]);
      await dataOf(ann.v1.post(`person/setattribute/${app}/language`, { value: 'first' }));
      await dataOf(ann.v1.post(`person/setattribute/${app}/language`, { value: AWKWARD_TEXT }));
      await dataOf(ann.v1.post(`person/setattribute/${app}/level`, { value: '007' }));
      await dataOf(bob.v1.post(`person/setattribute/${app}/level`, { value: 'his own' }));

      expect(await dataOf(reader.get(`${attributes}/language`))).toEqual([
        { app, key: 'language', value: AWKWARD_TEXT, lastmodified: UTC_TIME },
      ]);
      expect(await each('app', reader.get(path`person/attributes/${ann.id}`))).toContain(app);
      await dataOf(ann.v1.post(`person/deleteattribute/${app}/language`));
      expect(await each('value', reader.get(attributes))).toEqual(['007']);
    },
  );

  suite.test(
    'finds people by attribute',
    ['person.setAttribute', 'person.search'],
    async ({ ann, bob, reader }) => {
      const query = { attributeapp: word(), attributekey: 'level', attributevalue: 'high' };
      expect(await dataOf(reader.get('person/data', query))).toEqual([]);
      await dataOf(
        ann.v1.post(`person/setattribute/${query.attributeapp}/level`, { value: 'high' }),
      );
      await dataOf(
        bob.v1.post(`person/setattribute/${query.attributeapp}/level`, { value: 'low' }),
      );
      expect(await each('personid', reader.get('person/data', query))).toEqual([ann.id]);
    },
  );

  suite.test(
    'registers an account, or says what is wrong',
    ['person.register'],
    async ({ stranger, ann }) => {
      const register = (changes: Record<string, string> = {}) => {
        const login = word();
        const account = { login, password: `long-${word()}`, email: `${login}@example.org` };
        return codeOf(
          stranger.post('person/add', {
            ...account,
            firstname: 'New',
            lastname: 'User',
            ...changes,
          }),
        );
      };
      const email = `${word()}@example.org`;
      expect(await register({ email })).toBe(100);
      expect(await register({ lastname: '' })).toBe(101);
      expect(await register({ password: 'short' })).toBe(102);
      expect(await register({ login: 'no good!' })).toBe(103);
      expect(await register({ login: ann.id })).toBe(104);
      expect(await register({ email })).toBe(105);
      expect(await register({ email: 'no address' })).toBe(106);
    },
  );
});

/** Who can read ann's profile. Just those must find her by her city. */
async function readersOfAnn({ stranger, ann, bob }: World, city: string) {
  const readers = [];
  for (const client of [stranger, bob.v1, ann.v1]) {
    const canRead = (await codeOf(client.get(path`person/data/${ann.id}`))) === 100;
    expect(await each('personid', client.get('person/data', { city }))).toEqual(
      canRead ? [ann.id] : [],
    );
    if (canRead) readers.push(client);
  }
  return readers;
}
