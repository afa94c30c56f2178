import { Command } from 'commander';
import { removeComment } from '../adapters/local/comments/removal';
import type { Change } from '../adapters/local/community-context';
import {
  addForum,
  editForum,
  type ForumDetails,
  forumTree,
  removeForum,
} from '../adapters/local/forum/forums';
import { removeTopic } from '../adapters/local/forum/removal';
import { removeQuestion } from '../adapters/local/knowledgebase';
import type { Forum } from '../core/services/forum/port';
import { command } from './common';
import { runOnCommunity, table } from './community';

export function forumCommand(): Command {
  return new Command('forum')
    .description("manage the embedded backend's forums, and delete posts")
    .addCommand(add())
    .addCommand(list())
    .addCommand(edit())
    .addCommand(remove())
    .addCommand(removePost('topic', 'delete a topic with its replies', removeTopic))
    .addCommand(removePost('comment', 'delete a comment; replies to it stay', removeComment))
    .addCommand(removePost('question', 'delete a question with its comments', removeQuestion));
}

function withDetails(subcommand: Command): Command {
  return subcommand
    .option('--description <text>', 'what the forum is for')
    .option('--icon <url>', 'the address of its icon');
}

function add(): Command {
  type Flags = Partial<ForumDetails> & { parent?: string };
  return withDetails(command('add'))
    .description('add a forum, and print its id')
    .argument('<name>')
    .option('--parent <id>', 'the forum to put it in')
    .action((name: string, { description, icon, parent }: Flags, self: Command) =>
      runOnCommunity(self, (community) =>
        community.write((change) =>
          addForum(change, { name, description, icon, parentId: parent }),
        ),
      ),
    );
}

function list(): Command {
  const rowsOf = (forums: Forum[], indent: string): string[][] =>
    forums.flatMap(({ id, topics = 0, name, children }) => [
      [id, String(topics), indent + name],
      ...rowsOf(children, `${indent}  `),
    ]);
  return command('list')
    .description('list the forums')
    .action((_flags: unknown, self: Command) =>
      runOnCommunity(self, async ({ db }) =>
        table([['ID', 'TOPICS', 'NAME'], ...rowsOf(await forumTree(db), '')]),
      ),
    );
}

function edit(): Command {
  return withDetails(command('edit').option('--name <name>', 'its new name'))
    .description("change a forum's name, description or icon")
    .argument('<id>')
    .action((id: string, flags: Partial<ForumDetails>, self: Command) => {
      if ((flags.name ?? flags.description ?? flags.icon) === undefined) {
        self.error('error: give --name, --description or --icon');
      }
      return runOnCommunity(self, async (community) => {
        await community.write((change) => editForum(change, id, flags));
        return `Changed forum ${id}.`;
      });
    });
}

function remove(): Command {
  return command('remove')
    .description('delete an empty forum')
    .argument('<id>')
    .option('--force', 'also delete the topics and forums in it', false)
    .action((id: string, { force }: { force: boolean }, self: Command) =>
      runOnCommunity(self, async (community) => {
        await community.write((change) => removeForum(change, id, force));
        return `Deleted forum ${id}.`;
      }),
    );
}

function removePost(
  noun: string,
  description: string,
  removeOne: (change: Change, id: string) => Promise<void>,
): Command {
  return command(`remove-${noun}`)
    .description(description)
    .argument('<id>')
    .action((id: string, _flags: unknown, self: Command) =>
      runOnCommunity(self, async (community) => {
        await community.write((change) => removeOne(change, id));
        return `Deleted ${noun} ${id}.`;
      }),
    );
}
