import { befriend, unfriend } from './seeds';
import { codeOf, dataOf, each, expectChallenge, suiteOf, title, UTC_TIME } from './suite';

export const activityConformance = suiteOf('activity', (suite) => {
  suite.test(
    'gives the same activities by page and by offset',
    ['activity.list'],
    async ({ ann, stranger }) => {
      if (suite.has('activity.post')) {
        await dataOf(ann.v1.post('activity', { message: title('One status') }));
        await dataOf(ann.v1.post('activity', { message: title('Another status') }));
      }
      const ids = await each('id', ann.v1.get('activity', { pagesize: 2 }));
      expect(ids).toHaveLength(2);
      expect(await each('id', ann.v1.get('activity', { pagesize: 1, page: 1 }))).toEqual([ids[1]]);
      expect(await each('id', ann.v2.get('cloud/activity', { start: 1, count: 1 }))).toEqual([
        ids[1],
      ]);
      expectChallenge(await stranger.get('activity'));
    },
  );

  suite.test(
    'shows a status message first in the next read',
    ['activity.list', 'activity.post'],
    async ({ ann }) => {
      const message = suite.text('A status');
      await dataOf(ann.v1.get('activity'));
      await dataOf(ann.v1.post('activity', { message }));

      const [newest] = await dataOf(ann.v1.get('activity'));
      expect(newest).toMatchObject({
        personid: ann.id,
        type: 1,
        timestamp: UTC_TIME,
        message: suite.echoOf(message),
      });
      const [inCloudForm] = await dataOf(ann.v2.get('cloud/activity'));
      expect(inCloudForm).toMatchObject({
        id: newest.id,
        date: newest.timestamp,
        subject: expect.any(String),
      });
    },
  );

  suite.test('refuses an empty status message', ['activity.post'], async ({ ann }) => {
    expect(await codeOf(ann.v1.post('activity', { message: ' ' }))).toBe(101);
  });

  suite.test(
    'shows a status message to friends',
    ['activity.post', 'friend.approve', 'activity of friends'],
    async (world) => {
      const { ann, bob } = world;
      const message = title('A status');
      await befriend(world);
      expect(await each('type', bob.v1.get('activity'))).toContain('2');
      await dataOf(ann.v1.post('activity', { message }));
      expect(await each('message', bob.v1.get('activity'))).toContain(message);
      await unfriend(world);
    },
  );
});
