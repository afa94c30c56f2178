import type { Generated } from 'kysely';
import type { MessageStatus } from '../../core/services/message/port';
import type { Privacy } from '../../core/services/person/port';

// A column named `search` or `…_search` holds `searchText`, and one named `…_key` a lower-case name.

export type AccountStatus = 'active' | 'disabled' | 'unconfirmed' | 'unapproved';

interface AttributeTable {
  person_id: number;
  app: string;
  key: string;
  /** The bytes of `app`, `key` and `value`. */
  size: number;
  changed: number;
  value: string;
}

interface GroupRoleTable {
  group_id: number;
  person_id: number;
}

export interface CommunityTables {
  /** The people whose logins the embedded backend checks. */
  accounts: {
    person_id: number;
    password_hash: string;
    status: AccountStatus;
    email: string | null;
    email_key: string | null;
    display_name: string | null;
    /** The bytes that they may upload in all. */
    quota: number | null;
    /** Of the token in a confirmation mail. */
    confirmation_hash: string | null;
    created: number;
    search: string;
  };
  api_keys: {
    id: Generated<number>;
    person_id: number;
    hash: string;
    label: string;
    created: number;
  };
  user_groups: { id: Generated<number>; realm: string; name: string; name_key: string };
  group_members: GroupRoleTable;
  group_subadmins: GroupRoleTable;
  /** A person without a row has an empty, public profile. */
  profiles: {
    person_id: number;
    privacy: Generated<Privacy>;
    first_name: Generated<string>;
    last_name: Generated<string>;
    company: Generated<string>;
    homepage: Generated<string>;
    city: Generated<string>;
    country: Generated<string>;
    latitude: number | null;
    longitude: number | null;
    description: Generated<string>;
    hardware: Generated<string>;
    software: Generated<string>;
    name_search: Generated<string>;
    city_search: Generated<string>;
    description_search: Generated<string>;
    hardware_search: Generated<string>;
    software_search: Generated<string>;
  };
  person_attributes: AttributeTable & { search: string };
  private_data: AttributeTable;
  /** What a person has posted on the last day on which they did. */
  allowances: { person_id: number; day: number; posts: number; characters: number };
  /** A friendship has a row in each direction. */
  friendships: { person_id: number; friend_id: number };
  invitations: { sender_id: number; recipient_id: number; created: number };
  messages: {
    id: Generated<number>;
    sender_id: number;
    recipient_id: number;
    status: MessageStatus;
    sent: number;
    subject: string;
    body: string;
  };
  activities: {
    id: Generated<number>;
    person_id: number;
    type: number;
    created: number;
    /** The one person who may see it, where it is not for the friends. */
    only_for_id: number | null;
    /** Whom or what it is about, so that it goes when they do. */
    friend_id: number | null;
    content_id: number | null;
    event_id: number | null;
    about: string;
  };
  events: {
    id: Generated<number>;
    person_id: number;
    category_id: string;
    name: string;
    /** Both as they were given, offset included. */
    starts: string | null;
    ends: string | null;
    /** `YYYY-MM-DD` where the event takes place. */
    start_day: string | null;
    start_time: number | null;
    organizer: string | null;
    location: string | null;
    city: string | null;
    country: string | null;
    latitude: number | null;
    longitude: number | null;
    homepage: string | null;
    phone: string | null;
    fax: string | null;
    email: string | null;
    changed: number;
    sort_key: string;
    description: string | null;
    search: string;
  };
  questions: {
    id: Generated<number>;
    person_id: number;
    content_id: number | null;
    /** In place of `content_id`, for an item of another backend. */
    foreign_realm: string | null;
    foreign_id: string | null;
    category_id: string | null;
    answerer_id: number | null;
    changed: number;
    sort_key: string;
    subject: string;
    text: string;
    answer: string | null;
    search: string;
  };
  forums: {
    id: Generated<number>;
    parent_id: number | null;
    name: string;
    description: string;
    icon: string;
    created: number;
  };
  topics: {
    id: Generated<number>;
    forum_id: number;
    /** Null once the author is deleted, where others' replies keep the topic. */
    person_id: number | null;
    changed: number;
    sort_key: string;
    subject: string;
    text: string;
    search: string;
    text_search: string;
  };
  comments: {
    id: Generated<number>;
    /** One of these four is set, or else the two after them, for an item of another backend. */
    content_id: number | null;
    topic_id: number | null;
    question_id: number | null;
    event_id: number | null;
    foreign_realm: string | null;
    foreign_id: string | null;
    sub_id: string;
    parent_id: number | null;
    /** The comment at the top of its thread. Null in that one itself. */
    root_id: number | null;
    depth: number;
    /** Null once the author is deleted, where others' replies keep the comment. */
    person_id: number | null;
    created: number;
    subject: string;
    text: string;
    search: string;
  };
  comment_votes: { comment_id: number; person_id: number; vote: number };
}
