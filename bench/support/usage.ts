import { readdirSync, readFileSync, writeFileSync } from 'node:fs';

// What a server's processes use, as Linux accounts for it.

const MICROSECONDS_A_TICK = 10_000;

function statOf(pid: number) {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
    const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    return [{ pid, parent: Number(fields[1]), ticks: Number(fields[11]) + Number(fields[12]) }];
  } catch {
    return []; // It ended after /proc was listed.
  }
}

/** User and system time so far, of these processes and their children, with all their threads. */
export function cpuMicroseconds(pids: number[]) {
  const processes = readdirSync('/proc').map(Number).filter(Boolean).flatMap(statOf);
  return processes
    .filter(({ pid, parent }) => pids.includes(pid) || pids.includes(parent))
    .reduce((sum, { ticks }) => sum + ticks * MICROSECONDS_A_TICK, 0);
}

function megabytes(pid: number, field: string) {
  const status = readFileSync(`/proc/${pid}/status`, 'utf8');
  return Math.round(Number(new RegExp(`${field}:\\s*(\\d+)`).exec(status)?.[1]) / 1024);
}

/** Resident megabytes before `work`, at their highest during it, and after it. */
export async function memoryDuring(pid: number, work: () => Promise<unknown>) {
  writeFileSync(`/proc/${pid}/clear_refs`, '5'); // Resets the high-water mark.
  const before = megabytes(pid, 'VmRSS');
  await work();
  return { before, peak: megabytes(pid, 'VmHWM'), after: megabytes(pid, 'VmRSS') };
}
