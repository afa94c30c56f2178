import { Argument, type Command, InvalidArgumentError } from 'commander';
import { ensureAdminGroup, grantRole, revokeRole } from '../../adapters/local/accounts/groups';
import type { Change } from '../../adapters/local/community-context';
import { balanceOf, credit, debit, formatCents } from '../../adapters/local/people/balance';
import { deletePerson } from '../../adapters/local/people/deletion';
import { PROFILE_TOPICS, saveProfile } from '../../adapters/local/people/profile';
import { rosterOf } from '../../adapters/local/people/roster';
import { OperatorError } from '../../core/errors';
import type { Privacy } from '../../core/services/person/port';
import { findPerson, type PersonName } from '../../storage/people';
import { runOnCommunity, table } from '../community';
import { aboutUser, changeUser, inRealm, realmFor } from './subject';

// These also work on another backend's users, who have data here but no account.

const PRIVACY_LEVELS = ['public', 'users', 'friends', 'private'];

export function peopleCommands(): Command[] {
  return [list(), admin(), changeBalance('credit'), changeBalance('debit'), privacy(), remove()];
}

async function personIdOf({ trx }: Change, user: PersonName): Promise<number> {
  const personId = await findPerson(trx, user);
  if (personId !== undefined) return personId;
  throw new OperatorError(`There is no user "${user.id}" in the realm "${user.realm}".`);
}

function list(): Command {
  return inRealm('list', 'list the users').action((_flags: unknown, self: Command) =>
    runOnCommunity(self, async (community) => {
      const people = await rosterOf(community.db, await realmFor(self, community));
      const rows = people.map((person) => [
        person.userId,
        person.status ?? 'external',
        person.isAdmin ? 'admin' : 'user',
        PRIVACY_LEVELS[person.privacy] ?? '',
        formatCents(person.balance),
        person.email ?? '',
      ]);
      return table([['NAME', 'STATUS', 'ROLE', 'PRIVACY', 'BALANCE', 'EMAIL'], ...rows]);
    }),
  );
}

function admin(): Command {
  return aboutUser('admin', 'make a user an administrator')
    .option('--revoke', 'make an administrator an ordinary user')
    .action((_name: string, { revoke }: { revoke?: boolean }, self: Command) =>
      changeUser(self, async (change, user) => {
        const personId = await personIdOf(change, user);
        const group = await ensureAdminGroup(change, user.realm);
        await (revoke ? revokeRole : grantRole)(change, personId, 'group_members', group);
        return `${user.id} is ${revoke ? 'no' : 'an'} administrator.`;
      }),
    );
}

function parseCents(amount: string): number {
  const [, units, fraction = ''] = /^(\d{1,9})(?:\.(\d{1,2}))?$/.exec(amount) ?? [];
  if (units === undefined) {
    throw new InvalidArgumentError('Write an amount below a billion, such as 5 or 4.99.');
  }
  return Number(units) * 100 + Number(fraction.padEnd(2, '0'));
}

function changeBalance(verb: 'credit' | 'debit'): Command {
  const description = `${verb === 'credit' ? 'add to' : 'take from'} a user's balance`;
  return aboutUser(verb, description)
    .argument('<amount>', 'such as 4.99', parseCents)
    .action((_name: string, cents: number, _flags: unknown, self: Command) =>
      changeUser(self, async (change, user) => {
        const { trx } = change;
        const personId = await personIdOf(change, user);
        if (verb === 'credit') await credit(trx, personId, cents);
        else if (!(await debit(trx, personId, cents))) {
          throw new OperatorError(`${user.id} has only ${await balanceOf(trx, personId)}.`);
        }
        return `The balance of ${user.id} is ${await balanceOf(trx, personId)}.`;
      }),
    );
}

function privacy(): Command {
  return aboutUser('privacy', "set who may see a user's profile")
    .addArgument(new Argument('<level>').choices(PRIVACY_LEVELS))
    .action((_name: string, level: string, _flags: unknown, self: Command) =>
      changeUser(self, async (change, user) => {
        const personId = await personIdOf(change, user);
        const privacy = PRIVACY_LEVELS.indexOf(level) as Privacy;
        await saveProfile(change.trx, personId, { privacy });
        change.touch(...PROFILE_TOPICS);
        return `The privacy of ${user.id} is "${level}".`;
      }),
    );
}

function remove(): Command {
  return aboutUser('remove', 'delete a user and all their data, their content included').action(
    (_name: string, _flags: unknown, self: Command) =>
      changeUser(self, async (change, user) => {
        await deletePerson(change, { id: await personIdOf(change, user), user_id: user.id });
        return `Deleted ${user.id}.`;
      }),
  );
}
