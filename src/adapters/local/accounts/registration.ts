import { LRUCache } from 'lru-cache';
import { networkOf } from '../../../core/address';
import type { Caller } from '../../../core/caller';
import { OcsError, OperatorError } from '../../../core/errors';
import type { PersonService, Registration } from '../../../core/services/person/port';
import type { Db, Trx } from '../../../storage';
import { findPerson } from '../../../storage/people';
import type { Community } from '../community-context';
import type { LocalOptions } from '../options';
import { saveProfile } from '../people/profile';
import { countOf } from '../rows';
import { accountsIn, addAccount, type NewAccount, PENDING, updateAccount } from './accounts';
import type { Mailer } from './mailer';
import { hashPassword } from './passwords';
import { checkEmail, checkPassword, checkRegisteredName } from './rules';
import { hashToken, newToken } from './tokens';

const HOUR_MS = 3_600_000;
const HOURS_TO_CONFIRM = 48;
const MAX_PENDING = 1000;
const MAX_AN_HOUR_FROM_ONE_ADDRESS = 20;

/** The methods for signing up that the operator has opened: none, by default. */
export function registrationMethods(
  community: Community,
  mode: LocalOptions['registration'],
  mailer: Mailer | undefined,
): Partial<Pick<PersonService, 'register' | 'confirm'>> {
  if (mode === 'closed') return {};

  const registrar = new Registrar(community);
  if (mode === 'approval') {
    return {
      async register(registration, caller) {
        await registrar.admit(registration, caller, { status: 'unapproved' });
        return { notice: 'You can log in once an administrator has approved your account.' };
      },
    };
  }

  const { name, publicUrl } = community.context;
  if (!mailer || !publicUrl) {
    const lacking = mailer ? 'server.publicUrl, for the link' : 'mail.url and mail.from';
    throw new OperatorError(`The backend "${name}" has "registration: mail", so set ${lacking}.`);
  }
  return {
    async register(registration, caller) {
      const token = newToken();
      const personId = await registrar.admit(registration, caller, {
        status: 'unconfirmed',
        confirmationHash: hashToken(token),
      });
      const link = `${publicUrl}${caller.providerId}/ocs/v1/person/confirm/${token}`;
      try {
        const text = confirmationText(registration.login, link);
        await mailer.send(registration.email, 'Confirm your account', text);
      } catch (error) {
        await registrar.withdraw(personId);
        throw error;
      }
      return { notice: 'Open the link in the mail that was sent to you to activate your account.' };
    },
    async confirm({ token }) {
      await registrar.confirm(token);
      return { notice: 'Your account is active. You can log in now.' };
    },
  };
}

/** It holds no free text of the caller's, so it is of no use for sending spam. */
function confirmationText(login: string, link: string): string {
  return [
    `Someone has registered the account "${login}" with this address.`,
    `If that was you, open this link within ${HOURS_TO_CONFIRM} hours to activate it:`,
    link,
    'If it was not, ignore this mail.\n',
  ].join('\n\n');
}

class Registrar {
  readonly #recent = new LRUCache<string, number>({ max: 10_000, ttl: HOUR_MS, noUpdateTTL: true });
  readonly #realm: string;

  constructor(private readonly community: Community) {
    this.#realm = community.context.realm;
  }

  /** Makes an account that cannot be used yet, and gives its `people.id`. */
  async admit(
    registration: Registration,
    caller: Caller,
    pending: Pick<NewAccount, 'status' | 'confirmationHash'>,
  ): Promise<number> {
    const { login, password, email, firstName, lastName } = registration;
    if (this.community.realmOf(caller) !== this.#realm) {
      throw new OcsError('unsupported', "This provider's accounts are made elsewhere.");
    }
    checkPassword(password);
    checkRegisteredName(login);
    checkEmail(email);
    await this.community.write(({ trx }) => this.dropExpired(trx));
    await this.checkVacant(this.community.db, registration);
    this.countAgainst(networkOf(caller.address));

    const passwordHash = await hashPassword(password);
    return this.community.write(async (change) => {
      await this.checkVacant(change.trx, registration);
      const personId = await addAccount(
        change,
        { realm: this.#realm, id: login },
        { ...pending, passwordHash, email, displayName: `${firstName} ${lastName}`.trim() },
      );
      await saveProfile(change.trx, personId, { firstName, lastName });
      return personId;
    });
  }

  async withdraw(personId: number): Promise<void> {
    await this.community.write(({ trx }) =>
      trx.deleteFrom('people').where('id', '=', personId).execute(),
    );
  }

  confirm(token: string): Promise<void> {
    return this.community.write(async (change) => {
      await this.dropExpired(change.trx);
      const account = await accountsIn(change.trx, this.#realm)
        .where('confirmation_hash', '=', hashToken(token))
        .executeTakeFirst();
      if (!account) throw new OcsError('notFound', 'This link has expired or was already used.');
      await updateAccount(change, account, { status: 'active' });
    });
  }

  private async checkVacant(db: Db, { login, email }: Registration): Promise<void> {
    const accounts = accountsIn(db, this.#realm);
    // A name without an account counts too: a stranger must not come to own its data.
    if ((await findPerson(db, { realm: this.#realm, id: login })) !== undefined) {
      throw new OcsError('conflict', 'That login is taken.', { subject: 'login' });
    }
    if (await accounts.where('email_key', '=', email.toLowerCase()).executeTakeFirst()) {
      throw new OcsError('conflict', 'That email address is taken.', { subject: 'email' });
    }
    if ((await countOf(accounts.where('status', 'in', PENDING))) >= MAX_PENDING) {
      throw new OcsError('tooLarge', 'Too many registrations are waiting. Try again later.');
    }
  }

  private countAgainst(address: string): void {
    const count = (this.#recent.get(address) ?? 0) + 1;
    if (count > MAX_AN_HOUR_FROM_ONE_ADDRESS) {
      throw new OcsError('throttled', 'Too many registrations came from your address.', {
        retryAfterMs: this.#recent.getRemainingTTL(address),
      });
    }
    this.#recent.set(address, count);
  }

  private async dropExpired(trx: Trx): Promise<void> {
    const expired = trx
      .selectFrom('accounts')
      .select('person_id')
      .where('status', '=', 'unconfirmed')
      .where('created', '<', Date.now() - HOURS_TO_CONFIRM * HOUR_MS);
    await trx.deleteFrom('people').where('id', 'in', expired).execute();
  }
}
