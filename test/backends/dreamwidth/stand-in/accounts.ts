export interface Entry {
  itemid: number;
  anum: number;
  subject: string;
  event: string;
  security: 'public' | 'usemask' | 'private';
  /** As the author set it. */
  eventtime: string;
  /** In Unix seconds. */
  logtime: number;
}

export interface Notice {
  qid: number;
  type: number;
  state: 'N' | 'R';
  when: number;
  details: Record<string, string>;
}

export function now() {
  return Math.floor(Date.now() / 1000);
}

export function clockTime(seconds: number) {
  return new Date(seconds * 1000).toISOString().slice(0, 19).replace('T', ' ');
}

export class Account {
  readonly password: string;
  readonly apiKeys: Set<string>;
  fullname = '';
  picture: string | null = null;
  isCommunity = false;
  isSuspended = false;
  messagesLeft = Infinity;
  readonly entries: Entry[] = [];
  readonly notices: Notice[] = [];
  readonly trusts = new Set<Account>();
  /** With the text colour of each subscription. */
  readonly watches = new Map<Account, string>();
  readonly syncs: string[] = [];
  readonly wrongPasswords: number[] = [];

  constructor(
    readonly name: string,
    readonly userid: number,
  ) {
    this.password = `${name}'s pässword <&>`;
    this.apiKeys = new Set([`key0of0${name}`]);
  }

  write(details: Partial<Entry>) {
    const { logtime = now() } = details;
    const itemid = this.entries.length + 1;
    const entry: Entry = {
      itemid,
      anum: (itemid * 37) % 256,
      subject: '',
      event: `Entry ${itemid}`,
      security: 'public',
      eventtime: clockTime(logtime - (logtime % 60)),
      logtime,
      ...details,
    };
    this.entries.push(entry);
    return entry;
  }

  notify(type: number, details: Record<string, string> = {}) {
    this.notices.push({ qid: this.notices.length + 1, type, state: 'N', when: now(), details });
  }

  canRead(journal: Account, { security }: Entry) {
    if (security === 'public' || journal === this) return true;
    return security === 'usemask' && journal.trusts.has(this);
  }
}

export class Accounts extends Map<string, Account> {
  add(name: string, details: Partial<Account> = {}) {
    const account = Object.assign(new Account(name, this.size + 1), details);
    this.set(name, account);
    return account;
  }

  find(name: unknown) {
    return this.get(String(name).trim().toLowerCase().replaceAll('-', '_'));
  }
}
