import type { Caller } from '../../core/caller';
import { isFailure, OcsError } from '../../core/errors';
import type { Topic } from '../../core/topics';
import type { AdapterContext, Memo } from '../adapter';
import { type Action, ANONYMOUS, DiscourseApi, type DiscourseClient, type Transport } from './api';
import { Impersonation } from './impersonation';
import { Logins, type Session } from './logins';
import type { DiscourseOptions } from './options';

const AVATAR_SIZE = '120';

/** Discourse as one caller sees it. */
export interface Visitor {
  username?: string;
  client: (action?: Action) => DiscourseClient;
  /** Only what was read without any login is kept for everyone. */
  remember: <T>(key: Memo['key'], dependsOn: Topic[], load: () => Promise<T>) => Promise<T>;
}

/** A visitor with an account at Discourse. */
export interface Member extends Visitor {
  username: string;
  /** Discourse would silence this user for a first post that was not typed into its own editor. */
  isWatchedAsNew?: boolean;
}

/** One Discourse site, and the choice of who a caller is there. */
export class Site {
  readonly api: DiscourseApi;
  readonly logins: Logins;
  readonly impersonation: Impersonation | undefined;

  constructor(
    { url, impersonate }: DiscourseOptions,
    readonly context: AdapterContext,
  ) {
    this.api = new DiscourseApi(url, context.http);
    this.logins = new Logins(this.api, context.secrets);
    this.impersonation = impersonate && new Impersonation(this.api, impersonate, context);
  }

  async visitor(caller: Caller): Promise<Visitor> {
    return (await this.findMember(caller)) ?? this.stranger(caller);
  }

  async member(caller: Caller): Promise<Member> {
    const member = await this.findMember(caller);
    if (!member) throw notAMember();
    return member;
  }

  topicPage(topicId: number, postNumber?: number): string {
    return `${this.api.url}t/${[topicId, postNumber].filter(Boolean).join('/')}`;
  }

  profilePage(username: string): string {
    return `${this.api.url}u/${encodeURIComponent(username)}`;
  }

  /** Discourse gives pictures as `/…`, `//…` or whole addresses, and avatars with `{size}`. */
  picture(link: string | undefined): string | undefined {
    return link ? URL.parse(link.replace('{size}', AVATAR_SIZE), this.api.url)?.href : undefined;
  }

  private async findMember({ user, credentials }: Caller): Promise<Member | undefined> {
    if (!user) return undefined;

    if (credentials) {
      const session = await this.logins.check(credentials);
      if (!session) throw new OcsError('unauthenticated', 'Discourse refused the login.');
      const member = this.memberOf(session, this.logins.transportFor(credentials));
      return { ...member, isWatchedAsNew: session.account.trust_level === 0 };
    }

    const namesake = await this.impersonation?.sessionFor(user);
    return namesake && this.memberOf(namesake, (call) => this.api.send(namesake.identity, call));
  }

  private memberOf({ account, identity }: Session, transport: Transport): Member {
    // A key may see less than its owner's password does.
    const owner = ['member', account.username, identity.keyName];
    return {
      username: account.username,
      client: (action = 'read') => this.api.client(action, transport),
      remember: (key, dependsOn, load) =>
        this.context.remember({ key: [...owner, ...key], dependsOn, personal: true }, load),
    };
  }

  private stranger({ user }: Caller): Visitor {
    return {
      client: (action) => this.api.clientAs(ANONYMOUS, action),
      remember: (key, dependsOn, load) =>
        this.context
          .remember({ key: ['public', ...key], dependsOn }, load)
          .catch((error: unknown) => {
            if (!isFailure(error, 'forbidden')) throw error;
            // Attica logs in only when it is challenged.
            throw user
              ? notAMember()
              : new OcsError('unauthenticated', 'Discourse shows this only after a login.');
          }),
    };
  }
}

function notAMember(): OcsError {
  return new OcsError('forbidden', 'This provider cannot act as you at Discourse.');
}
