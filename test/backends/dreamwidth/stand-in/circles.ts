import type { Account, Accounts } from './accounts';
import { Fault, type Sent } from './wire';

function rowOf(account: Account) {
  return {
    username: account.name,
    fullname: account.name,
    type: account.isCommunity ? 'community' : undefined,
    status: account.isSuspended ? 'suspended' : undefined,
  };
}

export function getcircle(me: Account, args: Sent, accounts: Accounts) {
  const tie = (other: Account) => ({
    ...rowOf(other),
    groupmask: 2n ** 61n + 1n,
    fgcolor: me.watches.get(other) ?? '#000000',
    bgcolor: '#ffffff',
  });
  const trusting = [...accounts.values()].filter(
    (other) => other.trusts.has(me) && !other.isSuspended,
  );
  return {
    trustedusers: args.includetrustedusers && [...me.trusts].reverse().map(tie),
    watchedusers: args.includewatchedusers && [...me.watches.keys()].map(tie),
    trustedbys: args.includetrustedby && trusting.map(rowOf),
  };
}

export function editcircle(me: Account, { add: [change] }: Sent, accounts: Accounts) {
  const other = accounts.find(change.username);
  if (!other) throw new Fault(203, 'Client error: Invalid argument(s)');

  if (change.edge & 1 && !other.isCommunity) me.trusts.add(other);
  else me.trusts.delete(other);
  if (change.edge & 2) me.watches.set(other, change.fgcolor ?? '#000000');
  else me.watches.delete(other);

  const added = { username: other.name, trusted: Number(me.trusts.has(other)) };
  return change.edge ? { added: [added] } : {};
}
