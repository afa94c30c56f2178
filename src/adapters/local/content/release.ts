import type { Timestamp } from '../../../core/services/common';
import { hostedFile, isOffered, type Item, type ItemDetails } from './item';

// KNewStuff sees an update when `version` differs, or the day in `changed` does. A later time on
// the same day it misses.

const DAY_MS = 86_400_000;

export function timestamp(time: number): Timestamp {
  return `${new Date(time).toISOString().slice(0, 19)}+00:00`;
}

/**
 * Dates an item's new details. Only a new version or new files move `changed`: were a corrected
 * description to move it, everyone would install the same files again.
 */
export function dated(before: Item, details: ItemDetails): ItemDetails {
  const changed = nextChanged(before, details);
  const isRelease =
    details.version !== before.details.version || dayOf(changed) !== dayOf(before.details.changed);
  return {
    ...details,
    created: before.details.created,
    changed,
    downloadsAtRelease: isRelease ? before.downloads : before.details.downloadsAtRelease,
  };
}

function nextChanged(before: Item, details: ItemDetails): Timestamp {
  const now = Date.now();
  const { version, changed, downloadsAtRelease = 0 } = before.details;
  if (details.version !== version) return timestamp(now);

  const hasNewFiles = payloadOf(details) !== payloadOf(before.details);
  if (hasNewFiles && before.downloads > downloadsAtRelease) {
    // Somebody has the old bytes, and only another day will tell them.
    return timestamp(Math.max(now, Date.parse(dayOf(changed)) + DAY_MS));
  }
  return hasNewFiles && now > Date.parse(changed) ? timestamp(now) : changed;
}

function dayOf(time: Timestamp): string {
  return time.slice(0, 10);
}

function payloadOf({ files }: ItemDetails): string {
  return JSON.stringify(
    files.filter(isOffered).map((file) => {
      const hosted = hostedFile(file);
      return hosted ? [hosted.hash, hosted.name] : [file.link, file.packageName, file.repository];
    }),
  );
}
