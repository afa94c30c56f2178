import type { Ports } from '../../src/core/services/ports';
import type { OcsClient } from '../support/client';

export type CommunityService =
  | 'person'
  | 'friend'
  | 'message'
  | 'activity'
  | 'content'
  | 'fan'
  | 'knowledgebase'
  | 'event'
  | 'comments'
  | 'privatedata'
  | 'forum';

/** A provider to hold to the suites. See `conformance` in `index.ts`. */
export interface Subject {
  /** The port methods that it serves. All others must answer "not supported". */
  offers: { [Service in CommunityService]?: 'all' | (keyof Ports[Service])[] };
  lacks?: Feature[];
  /** Called in each test, so it may give what a `beforeAll` made. */
  fixture: () => Fixture;
}

/** What a backend may lack although it has the method. */
export type Feature =
  /** Strangers read profiles, content, events and forums. Without it they must be challenged. */
  | 'anonymous reads'
  /** One user sees the content and events that another added. */
  | 'shared data'
  /** Text comes back character for character. Without it, plain words are sent and looked for. */
  | 'verbatim text'
  /** A message is in the recipient's inbox as soon as it is sent. */
  | 'instant delivery'
  /** Reading a message changes its status, and lists can be filtered by that. */
  | 'read marks'
  | 'alphabetical order'
  /** A profile has a city, a country and coordinates that can be set and searched by. */
  | 'profile places'
  /** Profiles have the `privacy` extension. */
  | 'profile privacy'
  /** A friend's status message shows in one's own activities. */
  | 'activity of friends'
  /** An item keeps its version, licence, homepages and linked files, and has an author. */
  | 'content details'
  /** An event keeps its city, country and contacts, and can be filtered by country and type. */
  | 'event details'
  | 'comment subjects'
  /** A score is the mean of its votes, one for each person. */
  | 'mean scores'
  /** A vote shows in the next listing, not only in the item. */
  | 'live listings';

export interface Account {
  /** The id that replies show for this person. */
  id: string;
  login: string;
  password: string;
}

export interface Fixture {
  /** The provider's address, without a final slash: `/ocs/v1/` is below it. */
  url: string;
  /** Two ordinary users, who are not friends and whose profiles are public. */
  ann: Account;
  bob: Account;
  /** An id of the backend's own form that nothing has. By default `999999999`. */
  unknownId?: string;
  /** By default `nobodyatall`. */
  unknownPerson?: string;
  /** A content category, which ann may add to where adding is offered. */
  categoryId?: string;
  /** A forum, in which both may start topics where that is offered. */
  forumId?: string;
  /** Needed only where such a thing can be read but not added. The item has a file 1. */
  contentId?: string;
  questionId?: string;
  eventId?: string;
  /** Makes something without comments that both may comment on. By default a new item or topic. */
  commentTarget?: () => Promise<{ type: number; id: string }>;
  /** Adds to a user's balance. Purchases are tested only with it and with `person.balance`. */
  credit?: (userId: string, amount: number) => Promise<unknown>;
}

export interface Member extends Account {
  v1: OcsClient;
  v1php: OcsClient;
  v2: OcsClient;
}

/** What a test is given. */
export interface World extends Omit<Fixture, 'ann' | 'bob'> {
  ann: Member;
  bob: Member;
  stranger: OcsClient;
  /** Reads what is public: a stranger where those may, else ann. */
  reader: OcsClient;
  unknownId: string;
  unknownPerson: string;
}
