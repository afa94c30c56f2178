import type { Command } from 'commander';
import { requireAccount } from '../../adapters/local/accounts/accounts';
import { addKey, keysOf, revokeKeys } from '../../adapters/local/accounts/keys';
import { timestamp } from '../../adapters/local/rows';
import { table } from '../community';
import { aboutUser, changeUser } from './subject';

export function keyCommands(): Command[] {
  return [key(), keys(), revoke()];
}

function key(): Command {
  return aboutUser('key', 'make an API key, and print it; it cannot be shown again')
    .option('--label <text>', 'what the key is for')
    .action((_name: string, { label }: { label?: string }, self: Command) =>
      changeUser(self, async (change, user) => {
        const account = await requireAccount(change.trx, user);
        return addKey(change, account.person_id, label);
      }),
    );
}

function keys(): Command {
  return aboutUser('keys', "list a user's API keys").action(
    (_name: string, _flags: unknown, self: Command) =>
      changeUser(self, async ({ trx }, user) => {
        const account = await requireAccount(trx, user);
        const rows = (await keysOf(trx, account.person_id)).map(({ id, created, label }) => [
          String(id),
          timestamp(created),
          label,
        ]);
        return table([['ID', 'MADE', 'LABEL'], ...rows]);
      }),
  );
}

function revoke(): Command {
  return aboutUser('revoke', 'revoke an API key')
    .argument('[id]', 'the id that "user keys" shows')
    .option('--all', "revoke all of the user's keys", false)
    .action((_name: string, id: string | undefined, { all }: { all: boolean }, self: Command) => {
      if (all === (id !== undefined)) self.error("error: give either a key's id or --all");
      return changeUser(self, async (change, user) => {
        const revoked = await revokeKeys(change, await requireAccount(change.trx, user), id);
        return `Revoked ${revoked} ${revoked === 1 ? 'key' : 'keys'} of ${user.id}.`;
      });
    });
}
