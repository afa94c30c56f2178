import { Command } from 'commander';
import { accountCommands } from './accounts';
import { keyCommands } from './keys';
import { peopleCommands } from './people';

export function userCommand(): Command {
  const user = new Command('user').description("manage the embedded backend's accounts");
  for (const subcommand of [...accountCommands(), ...keyCommands(), ...peopleCommands()]) {
    user.addCommand(subcommand);
  }
  return user;
}
