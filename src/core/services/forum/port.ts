import type { Call, Created, OpenRecord, Page, Paging, Timestamp, UserCall } from '../common';

export interface ForumService {
  /** Pages are cut from the forums at the top; each brings its children. */
  list: Call<Paging, Page<Forum>>;
  topics: Call<TopicQuery, Page<ForumTopic>>;
  addTopic: UserCall<{ forumId: string; subject: string; text: string }, Created>;
}

export interface Forum extends OpenRecord {
  id: string;
  name: string;
  description?: string;
  date?: Timestamp;
  icon?: string;
  topics?: number;
  children: Forum[];
}

export interface TopicQuery extends Paging {
  /** Any of these, or all forums when empty. */
  forumIds: string[];
  /** Words to find in a topic's subject, text or replies. */
  search?: string;
  /** Words to find in its text or replies. */
  description?: string;
  sort: 'new' | 'alpha';
}

export interface ForumTopic extends OpenRecord {
  id: string;
  forumId: string;
  user?: string;
  changed?: Timestamp;
  subject: string;
  text?: string;
  comments?: number;
}
