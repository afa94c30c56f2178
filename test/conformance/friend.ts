import type { Member } from './fixture';
import { befriend, unfriend } from './seeds';
import { codeOf, dataOf, each, expectChallenge, path, suiteOf, title } from './suite';

const ALL = { pagesize: 100 };
const friendsOf = ({ v1, id }: Member) => each('personid', v1.get(path`friend/data/${id}`, ALL));
const sentBy = ({ v1 }: Member) => each('personid', v1.get('friend/sentinvitations', ALL));
const receivedBy = ({ v1 }: Member) => each('personid', v1.get('friend/receivedinvitations', ALL));

export const friendConformance = suiteOf('friend', (suite) => {
  suite.test('lists friends', ['friend.list'], async ({ ann, bob }) => {
    expect(await friendsOf(ann)).not.toContain(bob.id);
  });

  suite.test(
    'keeps invitations from strangers',
    ['friend.receivedInvitations'],
    async ({ stranger }) => {
      expectChallenge(await stranger.get('friend/receivedinvitations'));
    },
  );

  suite.test(
    'makes friends of two who both agree',
    ['friend.invite', 'friend.approve', 'friend.cancel'],
    async (world) => {
      const { ann, bob } = world;
      expect(await sentBy(ann)).not.toContain(bob.id);
      expect(await receivedBy(bob)).not.toContain(ann.id);

      await dataOf(ann.v1.post(path`friend/invite/${bob.id}`, { message: title('An invitation') }));
      expect(await sentBy(ann)).toContain(bob.id);
      expect(await receivedBy(bob)).toContain(ann.id);
      await ann.v1.post(path`friend/approve/${bob.id}`);
      expect(await friendsOf(ann)).not.toContain(bob.id);
      expect(await friendsOf(bob)).not.toContain(ann.id);

      await dataOf(bob.v1.post(path`friend/approve/${ann.id}`));
      expect(await friendsOf(ann)).toContain(bob.id);
      expect(await friendsOf(bob)).toContain(ann.id);
      expect(await sentBy(ann)).not.toContain(bob.id);
      expect(await receivedBy(bob)).not.toContain(ann.id);
      await unfriend(world);
    },
  );

  suite.test(
    'ends a friendship for both',
    ['friend.invite', 'friend.approve', 'friend.cancel'],
    async (world) => {
      const { ann, bob } = world;
      await befriend(world);
      expect(await friendsOf(ann)).toContain(bob.id);
      await dataOf(bob.v1.post(path`friend/cancel/${ann.id}`));
      expect(await friendsOf(ann)).not.toContain(bob.id);
      expect(await friendsOf(bob)).not.toContain(ann.id);
      await unfriend(world);
    },
  );

  suite.test(
    'drops an invitation that is declined',
    ['friend.invite', 'friend.decline'],
    async ({ ann, bob }) => {
      await dataOf(ann.v1.post(path`friend/invite/${bob.id}`, { message: title('An invitation') }));
      expect(await receivedBy(bob)).toContain(ann.id);
      await dataOf(bob.v1.post(path`friend/decline/${ann.id}`));
      expect(await receivedBy(bob)).not.toContain(ann.id);
      expect(await sentBy(ann)).not.toContain(bob.id);
      await bob.v1.post(path`friend/approve/${ann.id}`);
      expect(await friendsOf(bob)).not.toContain(ann.id);
    },
  );

  suite.test(
    'says why an invitation fails',
    ['friend.invite'],
    async ({ ann, bob, unknownPerson }) => {
      const message = title('An invitation');
      expect(await codeOf(ann.v1.post(path`friend/invite/${bob.id}`, { message: '' }))).toBe(101);
      expect(await codeOf(ann.v1.post(path`friend/invite/${ann.id}`, { message }))).toBe(102);
      expect(await codeOf(ann.v1.post(path`friend/invite/${unknownPerson}`, { message }))).toBe(
        103,
      );
    },
  );

  suite.test(
    'has no friends for an unknown person',
    ['friend.list', 'person.get'],
    async ({ reader, unknownPerson }) => {
      expect(await codeOf(reader.get(path`friend/data/${unknownPerson}`))).toBe(102);
    },
  );
});
