import { Command } from 'commander';
import { VERSION } from '../core/version';
import { cacheCommand } from './cache';
import { discourseKeyCommand } from './discourse-key';
import { serveCommand } from './serve';

const COMMANDS = [
  // One a line, in the order of the help.
  serveCommand,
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
