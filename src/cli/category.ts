import { Command } from 'commander';
import {
  categoriesWithCounts,
  type CategorySettings,
  changeCategory,
  createCategory,
  deleteCategory,
} from '../adapters/local/content/category-tree';
import { topic } from '../core/topics';
import type { Trx } from '../storage';
import { command, type CommonFlags, withStore } from './common';

type Flags = CommonFlags & CategorySettings;

export function categoryCommand(): Command {
  return new Command('category')
    .description("manage the embedded store's categories")
    .addCommand(listCommand())
    .addCommand(addCommand())
    .addCommand(editCommand())
    .addCommand(removeCommand());
}

function listCommand(): Command {
  return command('list')
    .description("print each category's id, name, display name, parent and count of items")
    .action((flags: Flags) =>
      withStore(flags, async ({ storage }) => {
        for (const category of await categoriesWithCounts(storage.db)) {
          const { id, name, displayName, parentId, items } = category;
          console.log([id, name, displayName, parentId, items].join('\t'));
        }
      }),
    );
}

function addCommand(): Command {
  return withSettings(command('add'))
    .description('add a category, and print its id')
    .argument('<name>', 'the name that applications ask for')
    .action(async (name: string, flags: Flags) => {
      console.log(await change(flags, (trx) => createCategory(trx, { ...flags, name })));
    });
}

function editCommand(): Command {
  return withSettings(command('edit'))
    .description('rename or move a category; an empty value clears a setting')
    .argument('<category>', 'its id or name')
    .option('--name <name>', 'the name that applications ask for')
    .action((which: string, flags: Flags) =>
      change(flags, (trx) => changeCategory(trx, which, flags)),
    );
}

function removeCommand(): Command {
  return command('remove')
    .description('remove an empty category')
    .argument('<category>', 'its id or name')
    .action((which: string, flags: Flags) => change(flags, (trx) => deleteCategory(trx, which)));
}

function withSettings(subcommand: Command): Command {
  return subcommand
    .option('--display-name <name>', 'the name that people see')
    .option('--parent <category>', 'the category whose listings include this one');
}

function change<T>(flags: Flags, work: (trx: Trx) => Promise<T>): Promise<T> {
  return withStore(flags, async ({ storage, context }) => {
    const result = await storage.transaction(work);
    await context.changed([topic('content')]);
    return result;
  });
}
