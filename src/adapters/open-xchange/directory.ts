import { z } from 'zod';
import { OcsError } from '../../core/errors';
import { topic } from '../../core/topics';
import type { Client } from './api/connection';
import type { Identity } from './api/login';
import { id, table, text } from './api/replies';
import { unlessHidden } from './values';

export const DIRECTORY = topic('person', 'directory');

export const userRecord = z.object({
  id,
  login_info: text,
  first_name: text,
  last_name: text,
  email1: text,
});

export const USER_COLUMNS = {
  id: 1,
  login_info: 615,
  first_name: 501,
  last_name: 502,
  email1: 555,
};

const USERS = table(userRecord, USER_COLUMNS);

export type UserRecord = z.output<typeof userRecord>;

export interface Colleague extends UserRecord {
  personId: string;
}

/** Without the global address book, other users' names are withheld, and their numbers serve. */
export function personIdOf(user: UserRecord, me: Identity): string {
  return user.id === me.number ? me.personId : (user.login_info ?? user.id) + me.suffix;
}

/** The users of the caller's context. The API cannot look one up by name or address. */
export class Directory {
  private readonly byNumber: Map<string, Colleague>;
  private readonly byAddress: Map<string | undefined, Colleague>;

  static async of(client: Client): Promise<Directory> {
    const users = await client.remember(['directory'], DIRECTORY, async () => {
      const all = client.list({ module: 'user', action: 'all' }, USERS);
      return (await all.catch(unlessHidden)) ?? [];
    });
    return new Directory(client.me, users);
  }

  private constructor(
    private readonly me: Identity,
    users: UserRecord[],
  ) {
    const all = [{ id: me.number }, ...users].map((user): Colleague => ({
      ...user,
      personId: personIdOf(user, me),
    }));
    this.byNumber = new Map(all.map((user) => [user.id, user]));
    this.byAddress = new Map(all.map((user) => [user.email1?.toLowerCase(), user]));
  }

  /** Takes a person id, with or without the context, or a user's number. */
  find(personId: string): Colleague | undefined {
    const spellings = [personId, personId + this.me.suffix].map((name) => name.toLowerCase());
    const users = [...this.byNumber.values()];
    const named = users.find((user) => spellings.includes(user.personId.toLowerCase()));
    return named ?? this.byNumber.get(personId);
  }

  get(personId: string): Colleague {
    const user = this.find(personId);
    if (!user) throw new OcsError('notFound', 'There is no such user.', { subject: 'user' });
    return user;
  }

  withAddress(address: string): Colleague | undefined {
    return this.byAddress.get(address.toLowerCase());
  }

  nameOf(number: string | undefined): string | undefined {
    return number && (this.byNumber.get(number)?.personId ?? number + this.me.suffix);
  }
}
