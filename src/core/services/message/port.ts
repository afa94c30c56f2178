import type {
  ById,
  Created,
  NoInput,
  OpenRecord,
  Page,
  Paging,
  Timestamp,
  UserCall,
} from '../common';

export interface MessageService {
  folders: UserCall<NoInput, Folder[]>;
  list: UserCall<Paging & { folderId: string; status?: MessageStatus }, Page<Message>>;
  /** Marks the message as read. */
  get: UserCall<ById & { folderId: string }, Message>;
  /** Fails with `notFound` for an unknown recipient, or with `invalid` (subject `self`). */
  send: UserCall<{ to: string; subject: string; body: string }, Created>;
}

/** 0 unread, 1 read, 2 answered. */
export type MessageStatus = 0 | 1 | 2;

export interface Folder extends OpenRecord {
  id: string;
  name: string;
  messageCount?: number;
  /** `inbox`, `send`, `trash`, or empty. */
  type: string;
}

export interface Message extends OpenRecord {
  id: string;
  from: string;
  /** These three are the sender's. */
  firstName?: string;
  lastName?: string;
  profilePage?: string;
  to?: string;
  sent?: Timestamp;
  status: MessageStatus;
  subject: string;
  body?: string;
}
