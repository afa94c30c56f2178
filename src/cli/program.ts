import { Command } from 'commander';
import { VERSION } from '../core/version';
import { backupCommand } from './backup';
import { cacheCommand } from './cache';
import { categoryCommand } from './category';
import { checkCommand } from './check';
import { discourseKeyCommand } from './discourse-key';
import { forumCommand } from './forum';
import { importCommand } from './import';
import { restoreCommand } from './restore';
import { serveCommand } from './serve';
import { userCommand } from './user';

const COMMANDS = [
  // One a line, in the order of the help.
  serveCommand,
  importCommand,
  categoryCommand,
  backupCommand,
  restoreCommand,
  userCommand,
  forumCommand,
  checkCommand,
  cacheCommand,
  discourseKeyCommand,
];

export function createProgram(): Command {
  const program = new Command('ocs-gateway')
    .description('A caching gateway for the Open Collaboration Services API')
    .version(VERSION);
  for (const create of COMMANDS) program.addCommand(create());
  return program;
}
