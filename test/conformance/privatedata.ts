import {
  AWKWARD_TEXT,
  dataOf,
  each,
  expectChallenge,
  path,
  suiteOf,
  UTC_TIME,
  word,
} from './suite';

const ALL = ['privatedata.get', 'privatedata.set', 'privatedata.remove'] as const;

export const privateDataConformance = suiteOf('privatedata', (suite) => {
  suite.test('is the same data on every surface', [...ALL], async ({ ann }) => {
    const app = word();
    const entries = `privatedata/getattribute/${app}`;
    const values = () =>
      Promise.all([ann.v1, ann.v1php, ann.v2].map((client) => each('value', client.get(entries))));
    expect(await values()).toEqual([[], [], []]);

    await dataOf(ann.v1.post(`privatedata/setattribute/${app}/key`, { value: '007' }));
    expect(await values()).toEqual([['007'], ['007'], ['007']]);
    await dataOf(ann.v2.post(`privatedata/setattribute/${app}/key`, { value: AWKWARD_TEXT }));
    expect(await dataOf(ann.v1.get(entries))).toMatchObject([
      { app, key: 'key', value: AWKWARD_TEXT, lastmodified: UTC_TIME },
    ]);
    expect(await dataOf(ann.v2.get(entries))).toEqual([{ app, key: 'key', value: AWKWARD_TEXT }]);

    await dataOf(ann.v1php.post(`privatedata/deleteattribute/${app}/key`));
    expect(await values()).toEqual([[], [], []]);
  });

  suite.test('takes any key, and an empty value', [...ALL], async ({ ann }) => {
    const app = word();
    const keys = ['a+b c', 'a/b', '属性', '100%', 'Key', 'key', '__proto__'];
    for (const key of keys) {
      await dataOf(ann.v1php.post(path`privatedata/setattribute/${app}/${key}`, { value: '' }));
      expect(await dataOf(ann.v1php.get(path`privatedata/getattribute/${app}/${key}`))).toEqual([
        { app, key, value: '' },
      ]);
    }
    const stored = await each('key', ann.v1.get(`privatedata/getattribute/${app}/`));
    expect(stored.sort()).toEqual(keys.sort());
    expect(await each('app', ann.v1.get('privatedata/getattribute'))).toContain(app);
  });

  suite.test("keeps one user's data from another", [...ALL], async ({ ann, bob, stranger }) => {
    const entry = `${word()}/key`;
    await dataOf(ann.v1.post(`privatedata/setattribute/${entry}`, { value: 'hers' }));
    expect(await each('value', ann.v1.get(`privatedata/getattribute/${entry}`))).toEqual(['hers']);
    expect(await dataOf(bob.v1.get(`privatedata/getattribute/${entry}`))).toEqual([]);
    expectChallenge(await stranger.get(`privatedata/getattribute/${entry}`));

    await dataOf(bob.v1.post(`privatedata/setattribute/${entry}`, { value: 'his' }));
    await dataOf(bob.v1.post(`privatedata/deleteattribute/${entry}`));
    expect(await each('value', ann.v2.get(`privatedata/getattribute/${entry}`))).toEqual(['hers']);
  });

  suite.test('loses no key that is set at the same time as others', [...ALL], async ({ ann }) => {
    const app = word();
    const keys = ['a', 'b', 'c', 'd'];
    await Promise.all(
      keys.map((key) =>
        dataOf(ann.v1.post(`privatedata/setattribute/${app}/${key}`, { value: key })),
      ),
    );
    expect((await each('value', ann.v1.get(`privatedata/getattribute/${app}`))).sort()).toEqual(
      keys,
    );
  });
});
