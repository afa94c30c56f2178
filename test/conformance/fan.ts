import { anItem } from './seeds';
import {
  dataOf,
  each,
  expectChallenge,
  firstOf,
  path,
  suiteOf,
  twelveTimes,
  UTC_TIME,
} from './suite';

export const fanConformance = suiteOf('fan', (suite) => {
  suite.test(
    'counts a fan once, until they leave',
    ['fan.add', 'fan.remove', 'fan.list', 'fan.isFan'],
    async (world) => {
      const { ann, bob, reader } = world;
      const id = await anItem(world);
      const state = async () => ({
        fans: await each('personid', reader.get(path`fan/data/${id}`)),
        count: (await firstOf(reader.get(path`content/data/${id}`))).fans,
        ann: (await dataOf(ann.v1.get(path`fan/status/${id}`))).status,
        bob: (await dataOf(bob.v1.get(path`fan/status/${id}`))).status,
      });
      const withoutFans = { fans: [], count: 0, ann: 'notfan', bob: 'notfan' };
      expect(await state()).toEqual(withoutFans);

      await twelveTimes(() => dataOf(bob.v1.post(path`fan/add/${id}`)));
      await dataOf(ann.v1.post(path`fan/remove/${id}`));
      expect(await state()).toEqual({ fans: [bob.id], count: 1, ann: 'notfan', bob: 'fan' });
      expect(await firstOf(reader.get(path`fan/data/${id}`))).toMatchObject({
        timestamp: UTC_TIME,
      });

      await twelveTimes(() => dataOf(bob.v1.post(path`fan/remove/${id}`)));
      expect(await state()).toEqual(withoutFans);
    },
  );

  suite.test('takes no fan without a login or an item', ['fan.add'], async (world) => {
    const { bob, stranger, unknownId } = world;
    expectChallenge(await stranger.post(path`fan/add/${await anItem(world)}`));
    expect(await bob.v1.post(path`fan/add/${unknownId}`)).toMatchObject({ code: 404 });
  });
});
