import { DateTime } from 'luxon';

// A "wall time" is what a clock in some zone shows, counted in milliseconds as if that were UTC.

export const DAY_MS = 86_400_000;

export function toWallTime(instant: number, zone: string): number {
  return instant + DateTime.fromMillis(instant, { zone }).offset * 60_000;
}

/** As in RFC 5545: a time that comes twice is the first, and a skipped one moves forward. */
export function fromWallTime(wallTime: number, zone: string): number {
  const local = DateTime.fromMillis(wallTime, { zone: 'UTC' }).setZone(zone, {
    keepLocalTime: true,
  });
  return Math.min(...local.getPossibleOffsets().map((time) => time.toMillis()));
}

/** Whether clocks show this time twice, as they do when daylight saving ends. */
export function isRepeated(instant: number, zone: string): boolean {
  return DateTime.fromMillis(instant, { zone }).getPossibleOffsets().length > 1;
}

/** The wall time of the midnight at or before it. */
export function dayOf(instant: number, zone: string): number {
  return Math.floor(toWallTime(instant, zone) / DAY_MS) * DAY_MS;
}

export function startsDay(instant: number, zone: string): boolean {
  return fromWallTime(dayOf(instant, zone), zone) === instant;
}

export function withOffset(instant: number, zone: string): string {
  return DateTime.fromMillis(instant, { zone }).toFormat("yyyy-MM-dd'T'HH:mm:ssZZ", {
    locale: 'en-US',
  });
}
