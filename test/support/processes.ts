import { spawn, type SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { surfacesAt } from './client';
import { eventually } from './servers';

export const PROJECT_DIR = join(__dirname, '../..');
export const CLI = join(PROJECT_DIR, 'dist/cli/main.js');

type RunOptions = Omit<SpawnOptions, 'stdio'> & { stdin?: string };

/** Starts a program and gathers what it prints. `env` adds to this process's environment. */
export function start(command: string, args: string[], { stdin, ...options }: RunOptions = {}) {
  const child = spawn(command, args, { ...options, env: { ...process.env, ...options.env } });
  const output = { stdout: '', stderr: '' };
  child.stdout?.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr?.setEncoding('utf8').on('data', (text) => (output.stderr += text));
  child.stdin?.on('error', () => undefined).end(stdin);
  const ended = once(child, 'close').then(([status]) => ({ status, ...output }));
  return {
    child,
    output,
    ended,
    stop(signal: NodeJS.Signals = 'SIGTERM') {
      child.kill(signal);
      return ended;
    },
  };
}

/** Runs a program to its end, without blocking the servers in this process. */
export function run(command: string, args: string[], options: RunOptions = {}) {
  return start(command, args, options).ended;
}

/** Runs the built `ocs-gateway` command. */
export function runCli(args: string[], options: RunOptions = {}) {
  return run(process.execPath, [CLI, ...args], options);
}

/** Runs `ocs-gateway serve` in a process of its own, on a free port unless `args` name one. */
export async function spawnGateway(args: string[], options: RunOptions = {}) {
  const server = start(process.execPath, [CLI, 'serve', '--port', '0', ...args], options);
  const url = await addressOf(server);
  return { ...server, ...surfacesAt(url), url };
}

/** Waits until a `serve` says where it listens. */
export async function addressOf({ child, output }: ReturnType<typeof start>) {
  const announced = () => /Listening on (https?:\/\/[^\s"]+)/.exec(output.stdout)?.[1];
  await eventually(() => {
    if (!announced() && child.exitCode === null) throw new Error('The gateway is not listening.');
  }, 50_000).catch(() => child.kill('SIGKILL'));

  const url = announced();
  if (!url) throw new Error(`The gateway did not start:\n${output.stdout}${output.stderr}`);
  return url;
}
