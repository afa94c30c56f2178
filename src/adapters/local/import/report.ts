export interface ImportReport {
  added: number;
  changed: number;
  unchanged: number;
  removed: number;
  /** Stored by an earlier run and gone from the source, but kept. */
  missing: number;
  /** The items that could not be stored. */
  problems: Remark[];
  /** What was left out of an item, or is no item. */
  warnings: Remark[];
}

export interface Remark {
  what: string;
  why: string;
}

export function emptyReport(): ImportReport {
  return { added: 0, changed: 0, unchanged: 0, removed: 0, missing: 0, problems: [], warnings: [] };
}
