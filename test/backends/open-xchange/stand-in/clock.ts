import type { Call } from './protocol';

// On Intl, so that it shares no mistake with the adapter's date library.

export const DAY_MS = 86_400_000;

const formats = new Map<string, Intl.DateTimeFormat>();

/** The API's "Time": Unix milliseconds plus the zone's offset at that instant. */
export function toTime(instant: number, timeZone: string) {
  const format =
    formats.get(timeZone) ??
    new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' });
  formats.set(timeZone, format);
  const [, sign, hours = 0, minutes = 0] =
    /GMT([+-])(\d\d):(\d\d)/.exec(format.format(instant)) ?? [];
  return instant + (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes)) * 60_000;
}

/** A time that comes twice is the first, and a skipped one moves forward. */
export function fromTime(time: number, zone: string) {
  const [before, after] = [time - DAY_MS, time + DAY_MS].map(
    (near) => time - (toTime(near, zone) - near),
  );
  return [before, after].find((instant) => toTime(instant, zone) === time) ?? before;
}

export function zoneOf({ query, user }: Call) {
  return query.timezone ?? user.timezone;
}
