import { spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { Client } from 'pg';
import { describeWith, type Requirement } from './requirements';

const SERVER_URL = process.env.OCS_TEST_POSTGRES_URL ?? 'postgres://postgres@127.0.0.1/postgres';

const TRY_LOGIN = `
  const client = new (require('pg').Client)({
    connectionString: process.argv[1],
    connectionTimeoutMillis: 20000,
  });
  client.connect().then(() => client.end());
`;

export const postgres: Requirement = {
  what: 'a PostgreSQL on loopback that trusts the user postgres, or OCS_TEST_POSTGRES_URL',
  met: spawnSync(process.execPath, ['-e', TRY_LOGIN, SERVER_URL], { cwd: __dirname }).status === 0,
};

const databases: string[] = [];

/** The address of a new empty database, which is dropped when the test file ends. */
export async function freshPostgres() {
  const name = `ocs_test_${randomBytes(8).toString('hex')}`;
  await administer(`create database ${name}`);
  databases.push(name);
  return Object.assign(new URL(SERVER_URL), { pathname: name }).href;
}

/** Runs a suite on each database. `freshDatabase` gives the value of the `database` setting. */
export function describeOnEachDatabase(
  name: string,
  suite: (freshDatabase: () => Promise<string | undefined>) => void,
) {
  describe(`${name} on SQLite`, () => suite(async () => undefined));
  describeWith(postgres, `${name} on PostgreSQL`, () => suite(freshPostgres));
}

async function administer(statement: string) {
  const client = new Client(SERVER_URL);
  await client.connect();
  await client.query(statement).finally(() => client.end());
}

afterAll(async () => {
  await Promise.all(databases.map((name) => administer(`drop database ${name} with (force)`)));
});
