import type { ById, Call, Created, OpenRecord, Page, Paging, Timestamp, UserCall } from '../common';

export interface CommentsService {
  /** Pages are cut from the comments that answer no other, oldest first. */
  list: Call<CommentTarget & Paging, Page<Comment>>;
  add: UserCall<CommentTarget & CommentDraft, Created>;
  /** `vote` is from 0 to 100. */
  vote: UserCall<CommentId & { vote: number }>;
}

/** The services whose backends may hold comments. */
export type CommentHolder = 'comments' | 'forum' | 'knowledgebase' | 'event';

export interface CommentId extends ById {
  /** Picks the backend where a provider has several. `id` is that backend's own. */
  heldBy?: CommentHolder;
}

export interface CommentTarget {
  /** The service of what is commented on. For `forum`, that is a topic. */
  on: 'content' | 'forum' | 'knowledgebase' | 'event';
  id: string;
  /** `0` where there is none. */
  subId: string;
}

export interface CommentDraft {
  parentId?: string;
  subject: string;
  text: string;
}

export interface Comment extends OpenRecord {
  id: string;
  subject?: string;
  text: string;
  user?: string;
  date?: Timestamp;
  score?: number;
  children: Comment[];
}
