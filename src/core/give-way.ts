import { setImmediate } from 'node:timers/promises';

/** Lets waiting hits be answered between two steps of a miss, which may each take milliseconds. */
export function giveWay(): Promise<void> {
  return setImmediate();
}
