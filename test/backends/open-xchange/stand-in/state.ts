import type { Appointment } from './appointments';
import type { Document, DriveFolder } from './drive';
import type { Mail } from './mail';

/** `chronos` is App Suite 8. `calendar` lacks that module, and follows the old HTTP API text. */
export type Form = 'chronos' | 'calendar';

export const HOME_CONTEXT = { id: 1, name: 'example' };

export interface User {
  id: number;
  context: typeof HOME_CONTEXT;
  login_info: string;
  password: string;
  timezone: string;
  email1: string;
  /** The other fields of the user's contact. */
  contact: Record<string, string | number | undefined>;
  stamp: number;
  calendarFolder: string;
  /** In bytes; -1 is unlimited. */
  quota: number;
  jslobs: Record<string, object>;
  hasSecondFactor?: boolean;
  lacksAddressBook?: boolean;
}

export interface Session {
  id: string;
  user: User;
  /** The name of the secret cookie, which follows from `client` and `User-Agent`. */
  cookieName: string;
  secret: string;
  route: string;
}

export class State {
  readonly users: User[] = [];
  readonly sessions = new Map<string, Session>();
  readonly groups: { id: number; name: string; display_name: string; members: number[] }[] = [];
  readonly appointments: Appointment[] = [];
  readonly folders: DriveFolder[] = [];
  readonly documents: Document[] = [];
  readonly mails: Mail[] = [];
  /** All that the server has mailed, invitations too. */
  readonly outbox: { to: string; subject: string }[] = [];
  private lastId = 100;
  private lastStamp = 0;

  constructor(readonly form: Form) {}

  nextId() {
    return ++this.lastId;
  }

  /** The time, and never the same one twice. */
  nextStamp() {
    return (this.lastStamp = Math.max(this.lastStamp + 1, Date.now()));
  }

  addUser(details: Partial<User> = {}) {
    const { id = this.nextId(), context = HOME_CONTEXT, login_info = `user${id}` } = details;
    const user: User = {
      ...{ id, context, login_info },
      password: `pässword of ${login_info}@${context.name}`,
      timezone: 'Europe/Berlin',
      email1: `${login_info}@${context.name}.test`,
      contact: { first_name: login_info.toUpperCase(), last_name: 'Example' },
      stamp: this.nextStamp(),
      calendarFolder: String(this.nextId()),
      quota: -1,
      jslobs: {},
      ...details,
    };
    this.users.push(user);
    return user;
  }

  colleaguesOf({ context }: User) {
    return this.users.filter((user) => user.context.id === context.id);
  }

  sessionsOf(user: User) {
    return [...this.sessions.values()].filter((session) => session.user === user);
  }
}
