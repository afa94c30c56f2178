import { sql } from 'kysely';
import type { Finding } from '../../core/backend';
import { messageOf } from '../../core/errors';
import { accountsIn } from './accounts/accounts';
import type { Mailer } from './accounts/mailer';
import type { Community } from './community-context';
import { countOf } from './rows';

export async function diagnoseCommunity(
  community: Community,
  mailer: Mailer | undefined,
): Promise<Finding[]> {
  return [
    ...(await orphans(community)),
    ...(await waitingAccounts(community)),
    ...(mailer ? [await mailServer(mailer)] : []),
  ];
}

export async function logOrphans(community: Community): Promise<void> {
  const { log } = community.context;
  try {
    for (const { message, advice = '' } of await orphans(community)) {
      log.warn(`${message} ${advice}`);
    }
  } catch (error) {
    log.debug(`The stored realms could not be read: ${messageOf(error)}`);
  }
}

/** Data that is filed under a realm that no backend has, as after one was renamed. */
export async function orphans({ db, context }: Community): Promise<Finding[]> {
  const { rows } = await sql<{ realm: string }>`
    select realm from people
    union select foreign_realm from comments where foreign_realm is not null
    union select foreign_realm from questions where foreign_realm is not null
    order by realm
  `.execute(db);
  return rows
    .map(({ realm }) => realm)
    .filter((realm) => realm !== context.realm && !context.configuredRealms.includes(realm))
    .map((realm) => ({
      level: 'warning',
      message: `The store holds data of the realm "${realm}", which no backend has.`,
      advice: `If its backend was renamed, add "realm: ${realm}" to that entry.`,
    }));
}

async function waitingAccounts({ db, context }: Community): Promise<Finding[]> {
  const waiting = await countOf(accountsIn(db, context.realm).where('status', '=', 'unapproved'));
  if (waiting === 0) return [];
  return [
    {
      level: 'warning',
      message: `Registrations that wait for approval: ${waiting}.`,
      advice: 'See them with "ocs-gateway user list", then use "user approve" or "user remove".',
    },
  ];
}

async function mailServer(mailer: Mailer): Promise<Finding> {
  try {
    await mailer.verify();
    return { level: 'ok', message: 'The mail server answers.' };
  } catch (error) {
    return {
      level: 'failure',
      message: `The mail server cannot be used: ${messageOf(error)}`,
      advice: 'Check mail.url.',
    };
  }
}
