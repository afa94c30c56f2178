import type { Caller, User } from '../../core/caller';
import { personSearches } from '../../core/services/person/topics';
import type { ServiceName } from '../../core/services/ports';
import type { Topic } from '../../core/topics';
import type { Db, Storage, Trx } from '../../storage';
import { ensurePerson, findPerson } from '../../storage/people';
import type { AdapterContext } from '../adapter';

/** A transaction, with the topics that are reported as changed once it is committed. */
export interface Change {
  trx: Trx;
  touch: (...topics: Topic[]) => void;
}

/** What the community's services and commands share. */
export class Community {
  readonly db: Db;

  constructor(
    private readonly storage: Storage,
    readonly context: AdapterContext,
  ) {
    this.db = storage.db;
  }

  async write<T>(work: (change: Change) => Promise<T>): Promise<T> {
    const topics: Topic[] = [];
    const touch = (...touched: Topic[]): void => void topics.push(...touched);
    const result = await this.storage.transaction((trx) => work({ trx, touch }));
    if (topics.length > 0) await this.context.changed(topics);
    return result;
  }

  /** The user's `people.id`. From their first call on, others can find another backend's user. */
  async idOf(user: User): Promise<number> {
    const known = await findPerson(this.db, user);
    if (known !== undefined) return known;

    return this.write(({ trx, touch }) => {
      touch(personSearches);
      return ensurePerson(trx, user);
    });
  }

  /** The realm of the people whom this caller means by a name. */
  realmOf({ user, providerId }: Caller): string {
    return user?.realm ?? this.context.backendOf(providerId, 'auth')?.realm ?? this.context.realm;
  }

  /** The realm of the backend that serves this caller `service`, unless that is this store. */
  foreignRealmOf({ providerId }: Caller, service: ServiceName): string | undefined {
    const backend = this.context.backendOf(providerId, service);
    return backend?.embedded ? undefined : backend?.realm;
  }
}
