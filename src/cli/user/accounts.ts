import { type Command, Option } from 'commander';
import {
  addAccount,
  PENDING,
  requireAccount,
  setEnabled,
  updateAccount,
} from '../../adapters/local/accounts/accounts';
import { ensureAdminGroup, grantRole } from '../../adapters/local/accounts/groups';
import { hashPassword } from '../../adapters/local/accounts/passwords';
import { parseQuota } from '../../adapters/local/accounts/quota';
import { checkDisplayName, checkEmail, checkUserName } from '../../adapters/local/accounts/rules';
import { OperatorError } from '../../core/errors';
import { readPassword } from './password-input';
import { aboutUser, changeUser } from './subject';

interface AddFlags {
  admin?: boolean;
  email?: string;
  displayName?: string;
}

export function accountCommands(): Command[] {
  return [add(), password(), approve(), switchLogin('enable'), switchLogin('disable'), quota()];
}

/** There is no way to give a password as an argument, which other users of a machine can see. */
function passwordOption(): Option {
  return new Option(
    '--password-stdin',
    'read the password from standard input',
  ).makeOptionMandatory();
}

function add(): Command {
  return aboutUser('add', 'add an account')
    .addOption(passwordOption())
    .option('--admin', 'make the user an administrator')
    .option('--email <address>', "the user's email address")
    .option('--display-name <name>', 'the name that cloud clients show')
    .action(async (_name: string, { admin, email, displayName }: AddFlags, self: Command) => {
      const passwordHash = await hashPassword(await readPassword());
      await changeUser(self, async (change, user) => {
        checkUserName(user.id);
        if (email !== undefined) checkEmail(email);
        if (displayName !== undefined) checkDisplayName(displayName);
        const personId = await addAccount(change, user, { passwordHash, email, displayName });
        if (!admin) return `Added the user ${user.id}.`;

        const group = await ensureAdminGroup(change, user.realm);
        await grantRole(change, personId, 'group_members', group);
        return `Added the administrator ${user.id}.`;
      });
    });
}

function password(): Command {
  return aboutUser('password', 'set a new password; API keys stay valid')
    .addOption(passwordOption())
    .action(async (_name: string, _flags: unknown, self: Command) => {
      const password_hash = await hashPassword(await readPassword());
      await changeUser(self, async (change, user) => {
        await updateAccount(change, await requireAccount(change.trx, user), { password_hash });
        return `Changed the password of ${user.id}.`;
      });
    });
}

function approve(): Command {
  return aboutUser('approve', 'admit someone who has registered').action(
    (_name: string, _flags: unknown, self: Command) =>
      changeUser(self, async (change, user) => {
        const account = await requireAccount(change.trx, user);
        if (!PENDING.includes(account.status)) {
          throw new OperatorError(`${user.id} is ${account.status}, and waits for no approval.`);
        }
        await setEnabled(change, account, true);
        return `Approved ${user.id}.`;
      }),
  );
}

function switchLogin(verb: 'enable' | 'disable'): Command {
  const enabled = verb === 'enable';
  const description = enabled ? 'let a user log in again' : 'keep a user from logging in';
  return aboutUser(verb, description).action((_name: string, _flags: unknown, self: Command) =>
    changeUser(self, async (change, user) => {
      await setEnabled(change, await requireAccount(change.trx, user), enabled);
      return `${user.id} ${enabled ? 'can' : 'cannot'} log in.`;
    }),
  );
}

function quota(): Command {
  return aboutUser('quota', 'limit what a user may upload in all')
    .argument('<size>', 'such as 500MB, or none')
    .action((_name: string, size: string, _flags: unknown, self: Command) =>
      changeUser(self, async (change, user) => {
        const account = await requireAccount(change.trx, user);
        const bytes = parseQuota(size, 'size');
        await updateAccount(change, account, { quota: bytes });
        return `${user.id} may upload ${bytes === null ? 'without a limit' : `${bytes} bytes`}.`;
      }),
    );
}
