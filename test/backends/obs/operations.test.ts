import { addCategory } from '../../../src/adapters/local/content/categories';
import { buildServiceOperations } from '../../../src/core/services/buildservice/operations';
import { codeOf, dataOf, expectChallenge, sendAnything } from '../../conformance/suite';
import { changeStore } from '../../support/accounts';
import { surfacesAt } from '../../support/client';
import { describeOnEachDatabase } from '../../support/database';
import { tarGz } from './archives';
import { Builder, RUNNING, savedField } from './builder';
import { type Both, type Member, startBoth } from './setup';
import { ObsError } from './stand-in/backend';

const localfile = new File([tarGz()], 'tool.tar.gz');
const aField = savedField('Name', 'string', 'A name');

/** `:project`, `:empty`, `:job`, `:done` and `:account` are the caller's own. */
const STATUS_CODES: [number, string, Record<string, string | number | File>?][] = [
  [101, 'POST project/create'],
  [101, 'POST project/create', { name: ' ' }],
  [110, 'POST project/create', { name: 'A', url: 'javascript:alert(1)' }],
  [111, 'POST project/create', { name: 'A', developers: 'Ann <no address>' }],
  [112, 'POST project/create', { name: 'A', summary: 'Two\nlines' }],
  [101, 'GET project/get/999'],
  [101, 'GET project/get/99999999999999999999999'],
  [102, 'GET project/get/x'],
  [101, 'POST project/delete/999'],
  [102, 'POST project/delete/1.5'],
  [101, 'POST project/edit/999', { name: 'A' }],
  [102, 'POST project/edit/x', { name: 'A' }],
  [110, 'POST project/edit/:project', { url: 'no address' }],
  [111, 'POST project/edit/:project', { developers: '<ann@example.org>' }],
  [101, 'POST project/uploadsource/999', { localfile }],
  [102, 'POST project/uploadsource/x', { localfile }],
  [103, 'POST project/uploadsource/:project'],
  [104, 'POST project/uploadsource/:project', { localfile: new File(['Text'], 'a.tar.gz') }],
  [101, 'POST remoteaccounts/add', { type: 1, typeid: 999 }],
  [101, 'POST remoteaccounts/add', { type: 2, typeid: 999 }],
  [102, 'POST remoteaccounts/add', { type: 1, typeid: 'mbs' }],
  [101, 'POST remoteaccounts/edit/999', { login: 'ann' }],
  [101, 'GET remoteaccounts/get/999'],
  [101, 'POST remoteaccounts/remove/999'],
  [101, 'GET buildservices/get/999'],
  [101, 'GET jobs/list/999'],
  [102, 'GET jobs/list/x'],
  [101, 'POST jobs/create/999/1/base'],
  [102, 'POST jobs/create/x/1/base'],
  [103, 'POST jobs/create/:project/999/base'],
  [104, 'POST jobs/create/:project/x/base'],
  [105, 'POST jobs/create/:project/1/armv5'],
  [106, 'POST jobs/create/:empty/1/base'],
  [101, 'POST jobs/cancel/999'],
  [102, 'POST jobs/cancel/x'],
  [103, 'POST jobs/cancel/:done'],
  [101, 'GET jobs/get/999'],
  [102, 'GET jobs/get/x'],
  [101, 'GET jobs/getoutput/999'],
  [102, 'GET jobs/getoutput/x'],
  [102, 'GET publishing/getpublishingcapabilities'],
  [101, 'GET publishing/getpublisher/999'],
  [102, 'GET publishing/getpublisher/x'],
  [103, 'POST publishing/publishtargetresult/999/1'],
  [104, 'POST publishing/publishtargetresult/:job/1'],
  [105, 'POST publishing/publishtargetresult/x/1'],
  [106, 'POST publishing/publishtargetresult/:done/999'],
  [107, 'POST publishing/publishtargetresult/:done/x'],
  [108, 'POST publishing/publishtargetresult/:done/2'],
  [101, 'POST publishing/savefields/999', aField],
  [102, 'POST publishing/savefields/x', aField],
  [103, 'POST publishing/savefields/:project', savedField('Category', 'item', 'Nifty')],
  [103, 'POST publishing/savefields/:project', savedField('Age', 'integer', 'ten')],
  [104, 'POST publishing/savefields/:project'],
  [104, 'POST publishing/savefields/:project', { 'fields[0][name]': 'Name' }],
  [101, 'GET publishing/getfields/999'],
  [102, 'GET publishing/getfields/x'],
];

const OWNERS_ONLY: typeof STATUS_CODES = [
  [101, 'GET project/get/:project'],
  [101, 'POST project/edit/:project', { name: 'Mine' }],
  [101, 'POST project/uploadsource/:project', { localfile }],
  [101, 'POST project/delete/:project'],
  [101, 'GET remoteaccounts/get/:account'],
  [101, 'POST remoteaccounts/edit/:account', { login: 'mine' }],
  [101, 'POST remoteaccounts/remove/:account'],
  [101, 'GET jobs/list/:project'],
  [101, 'POST jobs/create/:project/1/base'],
  [101, 'GET jobs/get/:job'],
  [101, 'GET jobs/getoutput/:job'],
  [101, 'POST jobs/cancel/:job'],
  [103, 'POST publishing/publishtargetresult/:done/1'],
  [101, 'POST publishing/savefields/:project', aField],
  [101, 'GET publishing/getfields/:project'],
];

describeOnEachDatabase('the build service module', (freshDatabase) => {
  let both: Both;
  let ann: Member;
  let anns: Record<string, string>;

  beforeAll(async () => {
    both = await startBoth({}, await freshDatabase());
    await changeStore(both.store, async ({ trx }) => {
      for (const name of ['Games', 'Tools']) await addCategory(trx, { name });
    });
    ann = await both.join();
    const { id: job, project } = await both.startJob(ann);
    const done = await both.startJob(ann, project);
    done.build.succeed();
    anns = { project, job, done: done.id, account: ann.account, empty: await ann.createProject() };
  });
  afterAll(() => both.close());
  afterEach(() => (both.obs.intercept = undefined));

  function call({ v1 }: Builder, route: string, parameters = {}) {
    const [method, path] = route.replace(/:(\w+)/, (_, name) => anns[name]).split(' ');
    return v1.send(method, `buildservice/${path}`, parameters);
  }

  test('gives the status codes of the specification', async () => {
    for (const [code, route, parameters] of STATUS_CODES) {
      expect({ route, ...(await call(ann, route, parameters)) }).toMatchObject({
        route,
        code,
        http: 200,
        message: expect.stringMatching(/\w+ \w+/),
      });
    }
  });

  test('says why OBS would not delete a project (110) or cancel a job (104)', async () => {
    both.obs.intercept = ({ method }) => {
      if (method !== 'GET') throw new ObsError(403, 'The project is locked', 'project_locked');
    };
    const message = expect.stringContaining('The project is locked');
    expect(await call(ann, 'POST project/delete/:project')).toMatchObject({ code: 110, message });
    expect(await call(ann, 'POST jobs/cancel/:job')).toMatchObject({ code: 104, message });
    expect(await ann.job(anns.job)).toMatchObject({ status: RUNNING });
  });

  test("has none of another user's things", async () => {
    const bob = await both.join();
    await bob.projectWithSource({ name: 'His own' });
    for (const [code, route, parameters] of OWNERS_ONLY) {
      expect([route, await codeOf(call(bob, route, parameters))]).toEqual([route, code]);
    }
    expect((await dataOf(bob.get('project/list'))).projectlist).toMatchObject([
      { name: 'His own' },
    ]);
    expect((await dataOf(bob.get('jobs/list'))).buildjobs).toEqual([]);
    expect((await dataOf(bob.get('remoteaccounts/list'))).remoteaccountslist).toHaveLength(1);
  });

  test('has 23 operations, of which strangers may only list services and publishers', async () => {
    expect(buildServiceOperations).toHaveLength(23);
    for (const operation of buildServiceOperations) {
      const reply = await sendAnything(both.gateway.v1, operation);
      if (/buildservices|getpublish/.test(operation.route)) expect(reply.code).toBe(100);
      else expectChallenge(reply);
    }
  });

  test('keeps what an edit leaves out, and clears what it empties', async () => {
    const user = await both.join();
    const id = await user.createProject({
      name: `007 <&> "Köln"`,
      version: '1.10',
      license: 'MIT',
      'developers[0][name]': 'Ann Lee',
      'developers[0][url]': 'mailto:ann@example.org',
    });
    await dataOf(user.post(`project/edit/${id}`, { license: '', summary: 'One\r\nline' }));
    expect((await dataOf(user.get(`project/get/${id}`))).project).toMatchObject({
      name: `007 <&> "Köln"`,
      version: '1.10',
      license: '',
      developers: 'Ann Lee <ann@example.org>',
      summary: 'One line',
      specfile: '',
    });
  });

  test('writes a spec file that follows the fields, until the user gives their own', async () => {
    const user = await both.join();
    const id = await user.createProject();
    const edit = async (fields: Record<string, string>) => {
      await dataOf(user.post(`project/edit/${id}`, fields));
      return (await dataOf(user.get(`project/get/${id}`))).project.specfile;
    };
    const { specfile } = await dataOf(user.upload(id));
    expect(specfile).toMatch(/^Name: tool\nVersion: 1\.0\n/);
    expect(await edit({ version: '2', specfile })).toContain('Version: 2\n');

    const own = '\ufeffName: own\r\nVersion: 3\r\n';
    expect(await edit({ specfile: own })).toBe(own);
    expect(await dataOf(user.upload(id))).toEqual({ specfile: own });
    const { build } = await both.startJob(user, id);
    expect(String(build.files.get('tool.spec'))).toBe('Name: own\nVersion: 3\n');
  });

  test('cuts lists into pages, newest first', async () => {
    const second = { pagesize: 1, page: 1 };
    expect(await ann.get('project/list', second)).toMatchObject({
      total: 2,
      data: { projectlist: [{ projectid: anns.project }] },
    });
    expect(await ann.get(`jobs/list/${anns.project}`, second)).toMatchObject({
      total: 2,
      data: { buildjobs: [{ id: anns.job }] },
    });
    expect((await ann.get(`jobs/list/${anns.empty}`)).total).toBe(0);
  });

  test('lists for a user the services and publishers that they have an account with', async () => {
    const user = await both.join({ hasAccount: false });
    const services = async () => (await dataOf(user.get('buildservices/list'))).buildservices;
    expect(await services()).toEqual([]);
    await user.addAccount({ typeid: 'obs' });
    expect(await services()).toMatchObject([{ id: '1', supportedtargets: [{ name: 'base' }] }]);

    await user.addAccount({ type: 2, typeid: 2 });
    const { publishers } = await dataOf(user.get('publishing/getpublishingcapabilities'));
    expect(publishers).toHaveLength(1);
    expect(publishers[0].fields[0]).toMatchObject({
      name: 'Category',
      options: ['Games', 'Tools'],
    });
  });

  test('offers the content store only where the provider has one', async () => {
    const bare = new Builder(surfacesAt(`${both.gateway.url}/bare`).v1);
    expect((await bare.get('publishing/getpublishingcapabilities')).total).toBe(1);
    expect(await codeOf(bare.get('publishing/getpublisher/2'))).toBe(101);
  });

  test('saves publishing fields by name and type', async () => {
    const save = (fields: Record<string, string>) =>
      dataOf(ann.post(`publishing/savefields/${anns.empty}`, fields));
    await save({ ...savedField('Age', 'integer', '1'), ...savedField('Age', 'string', 'old', 1) });
    await save({
      'fields[0]["name"]': 'Age',
      'fields[0]["fieldtype"]': 'integer',
      'fields[0]["data"]': '007',
    });
    expect((await dataOf(ann.get(`publishing/getfields/${anns.empty}`))).fields).toEqual([
      { name: 'Age', fieldtype: 'integer', data: '007' },
      { name: 'Age', fieldtype: 'string', data: 'old' },
    ]);
  });

  test('deletes a project with its jobs and its packages on OBS', async () => {
    const user = await both.join();
    const { id, project, onObs } = await both.startJob(user);
    await dataOf(user.post(`project/delete/${project}`));
    expect(await codeOf(user.get(`jobs/get/${id}`))).toBe(101);
    expect(onObs.packages.size).toBe(0);
  });

  test('forgets a user who is deleted', async () => {
    const [admin, user] = [await both.join({ admin: true }), await both.join()];
    await both.startJob(user);
    const logins = () =>
      changeStore(both.store, ({ trx }) =>
        trx.selectFrom('build_jobs').select('obs_login').execute(),
      );
    expect(await logins()).toContainEqual({ obs_login: user.remote.login });

    const { v2 } = surfacesAt(`${both.gateway.url}/bare`);
    await dataOf(v2.as(admin.id, admin.password).delete(`cloud/users/${user.id}`));
    expect(await logins()).not.toContainEqual({ obs_login: user.remote.login });
  });

  describe('publishing in the content store', () => {
    async function finishedJob(user: Builder, project: string, rpm: string) {
      const { id, build } = await both.startJob(user, project);
      build.succeed(Buffer.from(rpm));
      return id;
    }

    async function itemsOf({ id }: Member) {
      const items = await dataOf(both.gateway.v1.get('content/data', { user: id }));
      return Promise.all(
        items.map(async (item: { id: string }) => {
          const [link] = await dataOf(both.gateway.v1.get(`content/download/${item.id}/1`));
          return { ...item, rpm: await (await fetch(link.downloadlink)).text() };
        }),
      );
    }

    async function projectOf(user: Builder) {
      const project = await user.projectWithSource();
      await user.post(`publishing/savefields/${project}`, savedField('Category', 'item', 'Tools'));
      return project;
    }

    const publish = (user: Builder, job: string) =>
      user.post(`publishing/publishtargetresult/${job}/2`);

    test('makes one item, which a later build updates', async () => {
      const user = await both.join();
      const project = await projectOf(user);
      const first = await finishedJob(user, project, 'first');
      expect(await itemsOf(user)).toEqual([]);
      await Promise.all([dataOf(publish(user, first)), dataOf(publish(user, first))]);
      const items = await itemsOf(user);
      expect(items).toMatchObject([
        { name: 'Tool', typename: 'Tools', downloadname1: 'tool-1.0-1.1.noarch.rpm', rpm: 'first' },
      ]);

      await user.post(`project/edit/${project}`, { version: '2.0' });
      await dataOf(publish(user, await finishedJob(user, project, 'second')));
      expect(await itemsOf(user)).toMatchObject([
        { id: items[0].id, version: '2.0', rpm: 'second' },
      ]);

      await dataOf(user.v1.post(`content/delete/${items[0].id}`));
      await dataOf(publish(user, first));
      expect(await itemsOf(user)).toMatchObject([{ version: '1.0', rpm: 'first' }]);
    });

    test('makes no item of a package that arrives in part', async () => {
      const user = await both.join();
      const job = await finishedJob(user, await projectOf(user), 'the whole package');
      both.obs.intercept = ({ path }, response) =>
        path.at(-1)?.endsWith('.rpm') && Boolean(response.end('the whole'));
      expect(await codeOf(publish(user, job))).toBe(503);
      expect(await itemsOf(user)).toEqual([]);
    });
  });
});
