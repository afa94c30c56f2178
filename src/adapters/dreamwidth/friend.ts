import type { Caller } from '../../core/caller';
import { OcsError } from '../../core/errors';
import type { Page, Paging } from '../../core/services/common';
import type { FriendService } from '../../core/services/friend/port';
import { friendsOf } from '../../core/services/friend/topics';
import type { Person } from '../../core/services/person/port';
import { cutFromList, mapPage } from '../shared/paging';
import { INVALID_ARGUMENT, isFault } from './api/faults';
import type { CircleRow, Reply } from './api/methods';
import type { Account, Site } from './api/site';
import { sendMessage } from './message';
import { canonicalName, noSuchPerson, otherThan } from './names';

// The two one-way ties of a circle, as bits of an `edge`.
const ACCESS = 1;
const SUBSCRIPTION = 2;

type Circle = Reply<'getcircle'>;

/** Friends have given each other access. Access that goes one way counts as an invitation. */
export function friendService(site: Site, mayInvite: boolean): Partial<FriendService> {
  async function listed(
    account: Account,
    paging: Paging,
    choose: (given: Set<string>, received: Set<string>) => string[],
  ): Promise<Page<Person>> {
    const circle = await account.remember(['circle'], friendsOf(account.name), () =>
      readCircle(account),
    );
    const names = choose(peopleIn(circle.trustedusers), peopleIn(circle.trustedbys)).sort();
    return mapPage(cutFromList(names, paging), (id) => ({ id }));
  }

  async function pair(caller: Caller, id: string): Promise<[Account, string]> {
    const account = await site.as(caller);
    return [account, otherThan(account.name, id)];
  }

  const invite: FriendService['invite'] = async ({ id, message }, caller) => {
    const [account, other] = await pair(caller, id);
    const circle = await readCircle(account);
    // First, so that an invitation which cannot be delivered discloses nothing.
    await sendMessage(account, {
      to: other,
      subject: 'An invitation to be friends',
      body: message,
    });
    await setTies(account, circle, other, ACCESS | SUBSCRIPTION);
  };

  return {
    async list({ id, ...paging }, caller) {
      const account = await site.as(caller);
      if (canonicalName(id) !== account.name) {
        throw new OcsError('forbidden', 'Dreamwidth shows only your own friends.');
      }
      return listed(account, paging, (given, received) =>
        [...given].filter((name) => received.has(name)),
      );
    },

    sentInvitations: async (paging, caller) =>
      listed(await site.as(caller), paging, (given, received) => without(given, received)),

    receivedInvitations: async (paging, caller) =>
      listed(await site.as(caller), paging, (given, received) => without(received, given)),

    ...(mayInvite && { invite }),

    async approve({ id }, caller) {
      const [account, other] = await pair(caller, id);
      const circle = await readCircle(account);
      if (!peopleIn(circle.trustedbys).has(other)) {
        throw new OcsError('notFound', 'This person has not invited you.');
      }
      await setTies(account, circle, other, ACCESS | SUBSCRIPTION);
    },

    async cancel({ id }, caller) {
      const [account, other] = await pair(caller, id);
      const circle = await readCircle(account);
      await setTies(account, circle, other, subscriptionTo(other, circle) ? SUBSCRIPTION : 0);
    },
  };
}

function readCircle(account: Account): Promise<Circle> {
  const lists = { includetrustedusers: 1, includetrustedby: 1, includewatchedusers: 1 };
  return account.call('getcircle', lists);
}

/** An edge replaces both ties, and the colours that the user chose for a subscription. */
async function setTies(
  account: Account,
  circle: Circle,
  username: string,
  edge: number,
): Promise<void> {
  const { fgcolor, bgcolor } = subscriptionTo(username, circle) ?? {};
  const { added } = await account
    .call('editcircle', { add: [{ username, edge, fgcolor, bgcolor }] })
    .catch((error: unknown) => {
      throw isFault(error, INVALID_ARGUMENT) ? noSuchPerson() : error;
    });
  if (edge & ACCESS && added[0]?.trusted !== '1') {
    throw new OcsError('forbidden', 'Dreamwidth does not let you give this account access.');
  }
}

function subscriptionTo(name: string, circle: Circle): CircleRow | undefined {
  return circle.watchedusers.find(({ username }) => username === name);
}

function peopleIn(rows: CircleRow[]): Set<string> {
  const people = rows.filter(({ type, status }) => type === undefined && status === undefined);
  return new Set(people.map(({ username }) => username));
}

function without(names: Set<string>, others: Set<string>): string[] {
  return [...names].filter((name) => !others.has(name));
}
