import { createHash } from 'node:crypto';
import type { Content } from '../core/services/content/port';

/** What a later run compares to tell what has changed. It is stored as the item's fingerprint. */
export interface Marks {
  /** Of the item as it was listed. Unset while a part of it is still to be copied. */
  item?: string;
  /** Of its previews' addresses. Unset while one of them is still to be copied. */
  previews?: string;
  /** Its score and count of downloads, which move without the item changing. */
  figures?: string;
}

export function marksOf(listed: Content): Required<Marks> {
  const { downloads, score, comments, fans, files, ...lasting } = listed;
  // Links are signed anew each time.
  const withoutLinks = files.map(({ link, ...file }) => file);
  return {
    item: digestOf([lasting, withoutLinks]),
    previews: previewsMarkOf(listed),
    figures: [score, downloads].join(),
  };
}

export function previewsMarkOf({ previews }: Content): string {
  return digestOf(previews);
}

export function readMarks(fingerprint: string | null | undefined): Marks {
  return JSON.parse(fingerprint ?? '{}') as Marks;
}

export function writeMarks(marks: Marks): string {
  return JSON.stringify(marks);
}

function digestOf(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('base64url').slice(0, 22);
}
