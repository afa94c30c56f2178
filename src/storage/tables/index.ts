import type { Kysely, Transaction } from 'kysely';
import type { BaseTables } from './base';
import type { BuildServiceTables } from './buildservice';
import type { CommunityTables } from './community';
import type { ContentTables } from './content';

export interface Tables extends BaseTables, ContentTables, CommunityTables, BuildServiceTables {}

/** The database, or a transaction in it. */
export type Db = Kysely<Tables>;
export type Trx = Transaction<Tables>;
