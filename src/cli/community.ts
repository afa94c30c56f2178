import type { Command } from 'commander';
import { Community } from '../adapters/local/community-context';
import { withStore } from './common';

// What the `user` and `forum` commands share.

/** Does a subcommand's work on the embedded backend, and prints the lines that it gives. */
export async function runOnCommunity(
  subcommand: Command,
  work: (community: Community) => Promise<string | string[]>,
): Promise<void> {
  await withStore(subcommand.opts(), async ({ storage, context }) => {
    const lines = await work(new Community(storage, context));
    for (const line of [lines].flat()) process.stdout.write(`${line}\n`);
  });
}

/** Lines with aligned columns. Users' text cannot steer the terminal. */
export function table(rows: string[][]): string[] {
  const plain = rows.map((row) => row.map((cell) => cell.replace(/\p{Cc}/gu, ' ')));
  const widths: number[] = [];
  for (const row of plain) {
    row.forEach((cell, column) => (widths[column] = Math.max(widths[column] ?? 0, cell.length)));
  }
  return plain.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column] ?? 0))
      .join('  ')
      .trimEnd(),
  );
}
