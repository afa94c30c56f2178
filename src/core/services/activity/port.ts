import type { Link } from '../../files';
import type { Created, OpenRecord, Page, Timestamp, UserCall } from '../common';

export interface ActivityService {
  /** Newest first. It serves both 1.6, which asks by page, and 2.0, which asks by offset. */
  list: UserCall<{ offset: number; count: number }, Page<Activity>>;
  post: UserCall<{ message: string }, Created>;
}

export const ActivityType = {
  statusMessage: 1,
  newFriend: 2,
  newContent: 3,
  profileUpdate: 4,
  contentEdit: 6,
  newMessage: 7,
  becameFan: 9,
  noLongerFan: 10,
  groupCreated: 11,
  groupJoined: 12,
  groupLeft: 13,
  eventCreated: 14,
  registered: 19,
} as const;

export interface Activity extends OpenRecord {
  id: string;
  personId?: string;
  firstName?: string;
  lastName?: string;
  profilePage?: string;
  avatar?: Link;
  time?: Timestamp;
  /** One of `ActivityType`, where one fits. */
  type?: number;
  /** 1.6 has one text, which holds both. 2.0 shows `message` as the subject where none is set. */
  subject?: string;
  message: string;
  link?: string;
  /** The path of the file concerned; 2.0 only. */
  file?: string;
}
