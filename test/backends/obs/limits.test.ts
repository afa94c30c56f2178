import { dataOf, expectRefusal } from '../../conformance/suite';
import { repeatRow } from '../../support/accounts';
import { savedField } from './builder';
import { type Both, startBoth } from './setup';

let both: Both;
beforeAll(async () => {
  both = await startBoth();
});
afterAll(() => both.close());

test('a user has 100 remote accounts and 1,000 projects, and no more', async () => {
  const ann = await both.join();
  await repeatRow(both.store, 'build_accounts', ann.account, 98);
  await ann.addAccount(ann.remote);
  const account = ann.post('remoteaccounts/add', { type: 1, typeid: 1, ...ann.remote });
  await expectRefusal(account, '100 remote accounts');

  await repeatRow(both.store, 'build_projects', await ann.createProject(), 998);
  await ann.createProject();
  await expectRefusal(ann.post('project/create', { name: 'More' }), '1000 projects');
});

test('a project has 1,000 jobs and 100 fields, and no more', async () => {
  const ann = await both.join();
  const { id, project } = await both.startJob(ann);
  await repeatRow(both.store, 'build_jobs', id, 999);
  await expectRefusal(ann.post(`jobs/create/${project}/1/base`), '1000 jobs');

  const save = (...fields: object[]) =>
    ann.post(`publishing/savefields/${project}`, Object.assign({}, ...fields));
  await dataOf(
    save(...Array.from({ length: 100 }, (_, n) => savedField(`f${n}`, 'string', 'x', n))),
  );
  await expectRefusal(save(savedField('more', 'string', 'x')), '100 fields');
});

test('a package past 1 GB is refused for the content store', async () => {
  const ann = await both.join();
  const { id, build } = await both.startJob(ann);
  // Never written to, so it takes no memory.
  build.succeed(Buffer.allocUnsafe(2 ** 30 + 1));

  await expectRefusal(ann.post(`publishing/publishtargetresult/${id}/2`), 'larger than 1 GB');
});
