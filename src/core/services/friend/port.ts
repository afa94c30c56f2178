import type { ById, Call, Page, Paging, UserCall } from '../common';
import type { Person } from '../person/port';

/** `id` is the other person's, and in `list` that of the person whose friends are wanted. */
export interface FriendService {
  /** Fails with `notFound`, or with `forbidden` for a private profile. */
  list: Call<ById & Paging, Page<Person>>;
  receivedInvitations: UserCall<Paging, Page<Person>>;
  sentInvitations: UserCall<Paging, Page<Person>>;
  /** Fails with `notFound`, or with `invalid` (subject `self`). */
  invite: UserCall<ById & { message: string }>;
  approve: UserCall<ById>;
  decline: UserCall<ById>;
  cancel: UserCall<ById>;
}
