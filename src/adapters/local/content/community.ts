import type { User } from '../../../core/caller';
import type { Topic } from '../../../core/topics';
import type { Trx } from '../../../storage';

/** What the content store needs from the rest of the embedded backend. */
export interface Community {
  /** Administrators may edit and delete anyone's content. */
  isAdmin: (user: User) => Promise<boolean>;
  /** Gives the topics that the new activity changes. */
  recordActivity: (trx: Trx, activity: ContentActivity) => Promise<Topic[]>;
  /** Items without comments may be left out. */
  countComments: (contentIds: number[]) => Promise<Map<number, number>>;
}

export interface ContentActivity {
  /** A `people.id`. */
  personId: number;
  /** One of `ActivityType`. */
  type: number;
  contentId: number;
  contentName: string;
}
