import { randomBytes } from 'node:crypto';

export interface User {
  id: number;
  username: string;
  name: string | null;
  password: string;
  trustLevel: number;
  admin: boolean;
  moderator: boolean;
  hasSecondFactor?: boolean;
  hidesProfile?: boolean;
  isSilenced?: boolean;
  profile: { location?: string; website?: string; bio_raw?: string };
}

export interface Category {
  id: number;
  name: string;
  description: string;
  parent?: Category;
  /** Makes it private. */
  readers?: User[];
  needsApproval?: boolean;
  about?: Topic;
}

export interface Topic {
  id: number;
  title: string;
  category?: Category;
  /** Makes it a private message. */
  members?: User[];
  posts: Post[];
  pinned?: boolean;
  answer?: Post;
  lastRead: Map<User, number>;
  archivedBy: Set<User>;
}

export const PostType = { regular: 1, smallAction: 3, whisper: 4 };

export interface Post {
  id: number;
  topic: Topic;
  number: number;
  type: number;
  user: User;
  raw: string;
  created: string;
  repliesTo?: number;
  hidden?: boolean;
  likes: Set<User>;
}

export interface CalendarEvent {
  post: Post;
  name: string | null;
  starts: string;
  ends?: string;
  timezone?: string;
  location?: string;
}

/** A site's data, and who may see it. Tests fill it directly, past all rules and limits. */
export class Forum {
  readonly users: User[] = [];
  readonly categories: Category[] = [];
  readonly topics: Topic[] = [];
  readonly posts: Post[] = [];
  readonly events: CalendarEvent[] = [];
  readonly heldPosts: { user: User; raw: string }[] = [];
  /** By the value of the cookie `_t`. */
  readonly sessions = new Map<string, { user: User; madeAt: number }>();
  readonly userKeys = new Map<string, { user: User; scopes: string[] }>();
  readonly allUsersKey = randomBytes(32).toString('hex');
  readonly system = this.addUser('system', { id: -1, admin: true, moderator: true });
  private lastPostedAt = Date.parse('2026-01-31T10:00:00.123Z');

  addUser(username: string, details: Partial<User> = {}) {
    const user: User = {
      id: this.users.length,
      username,
      name: null,
      password: `the password of ${username}`,
      trustLevel: 1,
      admin: false,
      moderator: false,
      profile: {},
      ...details,
    };
    this.users.push(user);
    return user;
  }

  addUserKey(user: User, scopes = ['read', 'write']) {
    const key = randomBytes(16).toString('hex');
    this.userKeys.set(key, { user, scopes });
    return key;
  }

  /** Ends all of the user's sessions, as Discourse does. */
  changePassword(user: User, password: string) {
    user.password = password;
    for (const [token, session] of this.sessions) {
      if (session.user === user) this.sessions.delete(token);
    }
  }

  addCategory(name: string, details: Partial<Category> = {}) {
    const id = this.categories.length + 2;
    const category: Category = { id, name, description: `All about ${name}`, ...details };
    this.categories.push(category);
    const title = `About the ${name} category`;
    category.about = this.addTopic(this.system, title, category.description, {
      category,
      pinned: true,
    });
    return category;
  }

  addTopic(user: User, title: string, raw: string, details: Partial<Topic>) {
    const topic: Topic = {
      id: this.topics.length + 1,
      title,
      posts: [],
      lastRead: new Map(),
      archivedBy: new Set(),
      ...details,
    };
    this.topics.push(topic);
    this.addPost(topic, user, raw);
    return topic;
  }

  addPost(topic: Topic, user: User, raw: string, details: Partial<Post> = {}) {
    this.lastPostedAt += 60_000;
    const post: Post = {
      // Far from the ids of topics, so that a mix-up shows.
      id: this.posts.length + 50_001,
      topic,
      number: topic.posts.length + 1,
      type: PostType.regular,
      user,
      raw,
      created: new Date(this.lastPostedAt).toISOString(),
      likes: new Set(),
      ...details,
    };
    this.posts.push(post);
    topic.posts.push(post);
    topic.lastRead.set(user, post.number);
    return post;
  }

  findUser(name: string | undefined) {
    return this.users.find(({ username }) => username.toLowerCase() === name?.toLowerCase());
  }

  findTopic(id: unknown, user: User | undefined) {
    return this.topics.find((topic) => topic.id === Number(id) && canSee(user, topic));
  }

  findPost(id: unknown, user: User | undefined) {
    return this.posts.find((post) => post.id === Number(id) && canSee(user, post.topic));
  }

  /** All but messages, the newest first. */
  topicsFor(user: User | undefined) {
    return this.topics.filter((topic) => !topic.members && canSee(user, topic)).reverse();
  }

  publicPostsBy(user: User) {
    return this.posts.filter((post) => post.user === user && !post.topic.members);
  }
}

export function canRead(user: User | undefined, { readers }: Category) {
  return !readers || (user !== undefined && (user.admin || readers.includes(user)));
}

export function canSee(user: User | undefined, { members, category }: Topic) {
  if (members) return user !== undefined && (user.admin || members.includes(user));
  return !category || canRead(user, category);
}

export function postsFor(user: User | undefined, topic: Topic) {
  return topic.posts.filter(({ type }) => type !== PostType.whisper || user?.admin);
}
