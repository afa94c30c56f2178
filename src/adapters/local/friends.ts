import type { User } from '../../core/caller';
import { OcsError } from '../../core/errors';
import { ActivityType } from '../../core/services/activity/port';
import { activityFeeds } from '../../core/services/activity/topics';
import type { Page, Paging } from '../../core/services/common';
import type { FriendService } from '../../core/services/friend/port';
import { friendsOf } from '../../core/services/friend/topics';
import { mailboxOf } from '../../core/services/message/topics';
import type { Person } from '../../core/services/person/port';
import type { Trx } from '../../storage';
import { recordActivity } from './activity/record';
import type { Change, Community } from './community-context';
import { deliver } from './messages';
import {
  type Identity,
  peopleIn,
  type PeopleQuery,
  requirePerson,
  visibleTo,
} from './people/directory';
import { visit } from './people/privacy';
import { countOf, pageOf } from './rows';

const MAX_FRIENDS = 5000;
const MAX_OPEN_INVITATIONS = 1000;

type Dealing = (change: Change, me: Identity, other: Identity) => Promise<unknown>;

export function friendService(community: Community): FriendService {
  const { db } = community;

  async function between(user: User, otherId: string, dealing: Dealing): Promise<void> {
    const me = { id: await community.idOf(user), user_id: user.id };
    await community.write(async (change) => {
      const other = await requirePerson(change.trx, { realm: user.realm, id: otherId });
      await dealing(change, me, other);
      // Friendship also decides whose names show in a mailbox.
      for (const { user_id } of [me, other]) change.touch(friendsOf(user_id), mailboxOf(user_id));
      change.touch(activityFeeds);
    });
  }

  return {
    async list({ id, ...paging }, caller) {
      const { realm, personId, viewerId } = await visit(community, id, caller);
      const ids = db
        .selectFrom('friendships')
        .select('friend_id')
        .where('person_id', '=', personId);
      const friends = peopleIn(db, realm).where('people.id', 'in', ids);
      const shown =
        viewerId === personId ? friends : friends.where(visibleTo(viewerId, 'people.id'));
      return pageOfIds(shown, paging);
    },

    async receivedInvitations(paging, { user }) {
      const senders = db
        .selectFrom('invitations')
        .select('sender_id')
        .where('recipient_id', '=', await community.idOf(user));
      return pageOfIds(peopleIn(db, user.realm).where('people.id', 'in', senders), paging);
    },

    async sentInvitations(paging, { user }) {
      const recipients = db
        .selectFrom('invitations')
        .select('recipient_id')
        .where('sender_id', '=', await community.idOf(user));
      return pageOfIds(peopleIn(db, user.realm).where('people.id', 'in', recipients), paging);
    },

    invite: ({ id, message }, { user }) =>
      between(user, id, (change, me, other) => invite(change, me, other, message)),

    approve: ({ id }, { user }) =>
      between(user, id, async ({ trx }, me, other) => {
        if (await dropInvitation(trx, other, me)) await befriend(trx, me, other);
        else if (!(await areFriends(trx, me, other))) {
          throw new OcsError('notFound', `${other.user_id} has not invited you.`);
        }
      }),

    decline: ({ id }, { user }) =>
      between(user, id, ({ trx }, me, other) => dropInvitation(trx, other, me)),

    cancel: ({ id }, { user }) =>
      between(user, id, async ({ trx }, me, other) => {
        const both = [me.id, other.id];
        await dropInvitation(trx, me, other);
        await trx
          .deleteFrom('friendships')
          .where('person_id', 'in', both)
          .where('friend_id', 'in', both)
          .execute();
      }),
  };
}

function pageOfIds(people: PeopleQuery, paging: Paging): Promise<Page<Person>> {
  const query = people.select('user_id').orderBy('user_key');
  return pageOf(query, paging, ({ user_id }) => ({ id: user_id }));
}

async function invite(change: Change, me: Identity, other: Identity, body: string): Promise<void> {
  const { trx } = change;
  if (me.id === other.id) {
    throw new OcsError('invalid', 'You cannot invite yourself.', { subject: 'self' });
  }
  if (await areFriends(trx, me, other)) return;
  if (await dropInvitation(trx, other, me)) return befriend(trx, me, other);

  const sent = trx.selectFrom('invitations').where('sender_id', '=', me.id);
  if ((await countOf(sent.where('recipient_id', '=', other.id))) > 0) return;
  if ((await countOf(sent)) >= MAX_OPEN_INVITATIONS) {
    throw new OcsError('tooLarge', `You may have ${MAX_OPEN_INVITATIONS} open invitations.`);
  }

  await trx
    .insertInto('invitations')
    .values({ sender_id: me.id, recipient_id: other.id, created: Date.now() })
    .execute();
  await deliver(change, me, other, { subject: `${me.user_id} invites you to be friends`, body });
}

/** Gives false where there was none. */
async function dropInvitation(trx: Trx, sender: Identity, recipient: Identity): Promise<boolean> {
  const { numDeletedRows } = await trx
    .deleteFrom('invitations')
    .where('sender_id', '=', sender.id)
    .where('recipient_id', '=', recipient.id)
    .executeTakeFirstOrThrow();
  return numDeletedRows > 0;
}

async function areFriends(trx: Trx, one: Identity, other: Identity): Promise<boolean> {
  const friendships = trx.selectFrom('friendships').where('person_id', '=', one.id);
  return (await countOf(friendships.where('friend_id', '=', other.id))) > 0;
}

async function befriend(trx: Trx, one: Identity, other: Identity): Promise<void> {
  await addFriend(trx, other, one);
  await addFriend(trx, one, other);
}

async function addFriend(trx: Trx, person: Identity, friend: Identity): Promise<void> {
  const friendships = trx.selectFrom('friendships').where('person_id', '=', person.id);
  if ((await countOf(friendships)) >= MAX_FRIENDS) {
    throw new OcsError(
      'tooLarge',
      `${person.user_id} has the most friends allowed, ${MAX_FRIENDS}.`,
    );
  }

  await trx
    .insertInto('friendships')
    .values({ person_id: person.id, friend_id: friend.id })
    .execute();
  await recordActivity(trx, {
    personId: person.id,
    type: ActivityType.newFriend,
    about: friend.user_id,
    friendId: friend.id,
  });
}
