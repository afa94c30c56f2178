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
  warnings?: Remark[];
}

export interface Remark {
  what: string;
  why: string;
}
