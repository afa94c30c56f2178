import { z } from 'zod';
import type { User } from '../../caller';
import { type Operation, operation } from '../../operations/operation';
import { id, text } from '../../operations/parameters';
import type { Topic } from '../../topics';
import { activityFeeds } from '../activity/topics';
import type { ById } from '../common';
import { byId, byIdAndPage, byPage, filled } from '../inputs';
import { mailboxOf } from '../message/topics';
import { own } from '../own';
import { profiles } from '../person/topics';
import { pageOf } from '../replies';
import { friendRecord } from './records';
import { friendsOf } from './topics';

const friends = pageOf('user', friendRecord, 'id');

function bothSides({ id }: ById, user: User | undefined): Topic[] {
  return [friendsOf(id), ...own(user, friendsOf), activityFeeds];
}

function ownInvitations(_page: unknown, user: User | undefined): Topic[] {
  return [...own(user, friendsOf), profiles];
}

export const listFriends = operation('friend', 'list', {
  route: 'GET friend/data/:id',
  summary: "List a person's friends",
  spec: '1.6',
  access: 'anyone',
  input: byIdAndPage,
  failures: { forbidden: 101, notFound: 102 },
  dependsOn: ({ id }, user) => [friendsOf(id), ...own(user, friendsOf), profiles],
  present: friends,
});

export const listReceivedInvitations = operation('friend', 'receivedInvitations', {
  route: 'GET friend/receivedinvitations',
  summary: 'List who has invited the caller',
  spec: '1.6',
  access: 'user',
  input: byPage,
  dependsOn: ownInvitations,
  present: friends,
});

export const listSentInvitations = operation('friend', 'sentInvitations', {
  route: 'GET friend/sentinvitations',
  summary: 'List whom the caller has invited',
  spec: '1.6',
  access: 'user',
  input: byPage,
  dependsOn: ownInvitations,
  present: friends,
});

export const inviteFriend = operation('friend', 'invite', {
  route: 'POST friend/invite/:id',
  summary: 'Invite a person to be a friend',
  spec: '1.6',
  access: 'user',
  input: z.object({ id, message: filled(text) }),
  failures: { missing: 101, 'invalid.message': 101, 'invalid.self': 102, notFound: 103 },
  // The invitation's text may arrive as a message.
  invalidates: (invited, user) => [
    ...bothSides(invited, user),
    mailboxOf(invited.id),
    ...own(user, mailboxOf),
  ],
});

export const approveFriend = operation('friend', 'approve', {
  route: 'POST friend/approve/:id',
  summary: 'Accept an invitation',
  spec: '1.6',
  access: 'user',
  input: byId,
  invalidates: bothSides,
});

export const declineFriend = operation('friend', 'decline', {
  route: 'POST friend/decline/:id',
  summary: 'Decline an invitation',
  spec: '1.6',
  access: 'user',
  input: byId,
  invalidates: bothSides,
});

export const cancelFriend = operation('friend', 'cancel', {
  route: 'POST friend/cancel/:id',
  summary: 'End a friendship',
  spec: '1.6',
  access: 'user',
  input: byId,
  invalidates: bothSides,
});

export const friendOperations: Operation[] = [
  listFriends,
  listReceivedInvitations,
  listSentInvitations,
  inviteFriend,
  approveFriend,
  declineFriend,
  cancelFriend,
];
