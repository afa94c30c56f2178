import type { Timestamp } from '../services/common';

const ISO_8601 =
  /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(:\d\d)?(?:[.,]\d+)? ?(?:Z|([+-]\d\d):?(\d\d)?)?)?$/i;

/**
 * Spells a date or time as `2026-01-31T10:00:00-05:00`, with the day and offset as they were
 * written. Without an offset it is in UTC. Gives `undefined` for what is no date.
 */
export function timestampFrom(text: string): Timestamp | undefined {
  const match = ISO_8601.exec(text.trim());
  if (!match) return undefined;

  const [, day = '', time = '00:00', seconds = ':00', hours = '+00', minutes = '00'] = match;
  const timestamp = `${day}T${time}${seconds}${hours}:${minutes}`;
  return isRealDay(day) && !Number.isNaN(Date.parse(timestamp)) ? timestamp : undefined;
}

/** The same instant with the offset `+00:00`, the one form that all of Attica's parsers read. */
export function inUtc(text: string): Timestamp | undefined {
  const timestamp = timestampFrom(text);
  if (timestamp === undefined || timestamp.endsWith('+00:00')) return timestamp;
  return new Date(timestamp).toISOString().replace('.000Z', '+00:00');
}

/** `Date` takes 30 February for a day in March. */
function isRealDay(day: string): boolean {
  return new Date(day).getUTCDate() === Number(day.slice(8));
}
