import { dataOf } from '../../conformance/suite';
import { changeStore } from '../../support/accounts';
import { savedField } from './builder';
import { type Both, startBoth } from './setup';

let both: Both;
beforeAll(async () => {
  both = await startBoth();
});
afterAll(() => both.close());

/** Stores `count` more rows like the one with this id. */
function repeatRow(
  table: 'build_accounts' | 'build_projects' | 'build_jobs',
  id: string,
  count: number,
) {
  return changeStore(both.store, async ({ trx }) => {
    const query = trx.selectFrom(table).selectAll().where('id', '=', Number(id));
    const row = { ...(await query.executeTakeFirstOrThrow()), id: undefined };
    await trx.insertInto(table).values(Array(count).fill(row)).execute();
  });
}

const refusal = (reason: string) => ({ message: expect.stringContaining(reason) });

test('a user has 100 remote accounts and 1,000 projects, and no more', async () => {
  const ann = await both.join();
  await repeatRow('build_accounts', ann.account, 98);
  await ann.addAccount(ann.remote);
  const account = await ann.post('remoteaccounts/add', { type: 1, typeid: 1, ...ann.remote });
  expect(account).toMatchObject(refusal('100 remote accounts'));

  await repeatRow('build_projects', await ann.createProject(), 998);
  await ann.createProject();
  expect(await ann.post('project/create', { name: 'More' })).toMatchObject(
    refusal('1000 projects'),
  );
});

test('a project has 1,000 jobs and 100 fields, and no more', async () => {
  const ann = await both.join();
  const { id, project } = await both.startJob(ann);
  await repeatRow('build_jobs', id, 999);
  expect(await ann.post(`jobs/create/${project}/1/base`)).toMatchObject(refusal('1000 jobs'));

  const save = (...fields: object[]) =>
    ann.post(`publishing/savefields/${project}`, Object.assign({}, ...fields));
  await dataOf(
    save(...Array.from({ length: 100 }, (_, n) => savedField(`f${n}`, 'string', 'x', n))),
  );
  expect(await save(savedField('more', 'string', 'x'))).toMatchObject(refusal('100 fields'));
});

test('a package past 1 GB is not fetched for the content store', async () => {
  const ann = await both.join();
  const { id, build } = await both.startJob(ann);
  // Never written to, so it takes no memory.
  build.succeed(Buffer.allocUnsafe(2 ** 30 + 1));

  expect(await ann.post(`publishing/publishtargetresult/${id}/2`)).toMatchObject(
    refusal('larger than 1 GB'),
  );
});
