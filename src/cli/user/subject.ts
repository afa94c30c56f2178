import type { Command } from 'commander';
import type { Change, Community } from '../../adapters/local/community-context';
import { orphans } from '../../adapters/local/community-diagnosis';
import { OperatorError } from '../../core/errors';
import type { PersonName } from '../../storage/people';
import { command } from '../common';
import { runOnCommunity } from '../community';

/** A subcommand about the people of one realm. */
export function inRealm(name: string, description: string): Command {
  return command(name)
    .description(description)
    .option('--realm <name>', "another backend's users, in place of the embedded one's");
}

/** A subcommand whose first argument is a user's name. */
export function aboutUser(name: string, description: string): Command {
  return inRealm(name, description).argument('<name>', "the user's name");
}

/** The realm that the subcommand means. It warns of data that a renamed backend has left behind. */
export async function realmFor(subcommand: Command, community: Community): Promise<string> {
  const { context, db } = community;
  const { realm = context.realm } = subcommand.opts<{ realm?: string }>();
  for (const { message, advice = '' } of await orphans(community)) {
    process.stderr.write(`Warning: ${message} ${advice}\n`);
  }

  const people = db.selectFrom('people').select('id').where('realm', '=', realm).limit(1);
  const known = [...new Set([context.realm, ...context.configuredRealms])];
  if (known.includes(realm) || (await people.executeTakeFirst())) return realm;
  throw new OperatorError(`There is no realm "${realm}". The realms are: ${known.join(', ')}.`);
}

/** Does the work of an `aboutUser` subcommand in one transaction, and prints what it gives. */
export function changeUser(
  subcommand: Command,
  work: (change: Change, user: PersonName) => Promise<string | string[]>,
): Promise<void> {
  const [name = ''] = subcommand.args;
  return runOnCommunity(subcommand, async (community) => {
    const user = { realm: await realmFor(subcommand, community), id: name.normalize('NFC') };
    return community.write((change) => work(change, user));
  });
}
