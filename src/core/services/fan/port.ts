import type { ById, Call, OpenRecord, Page, Paging, Timestamp, UserCall } from '../common';

/** `id` is a content item's. */
export interface FanService {
  list: Call<ById & Paging, Page<Fan>>;
  isFan: UserCall<ById, boolean>;
  add: UserCall<ById>;
  remove: UserCall<ById>;
}

export interface Fan extends OpenRecord {
  personId: string;
  since?: Timestamp;
}
