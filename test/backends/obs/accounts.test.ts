import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { codeOf, dataOf } from '../../conformance/suite';
import { startGateway } from '../../support/gateway';
import { Builder, RUNNING } from './builder';
import { type Both, configFor, type Member, startBoth } from './setup';
import { ObsError } from './stand-in/backend';

let both: Both;
beforeAll(async () => {
  both = await startBoth();
});
afterAll(() => both.close());
afterEach(() => (both.obs.intercept = undefined));

async function tryJob(user: Builder, target = 'base') {
  return user.post(`jobs/create/${await user.projectWithSource()}/1/${target}`);
}

/** Runs `work` as `user` on a second gateway that has the same store. */
async function elsewhere(
  { id, password }: Member,
  config: Record<string, unknown>,
  work: (user: Builder) => Promise<void>,
) {
  const gateway = await startGateway({ ...config, dataDir: both.gateway.dataDir });
  await work(new Builder(gateway.v1.as(id, password))).finally(gateway.close);
}

const refusedFor = (reason: string) => ({
  http: 200,
  code: 106,
  message: expect.stringContaining(reason),
});

describe('a remote password', () => {
  test('reaches OBS, and no reply, log or file', async () => {
    const ann = await both.join();
    expect(await codeOf(tryJob(ann))).toBe(100);
    const { remoteaccount } = await dataOf(ann.get(`remoteaccounts/get/${ann.account}`));
    expect(remoteaccount).toMatchObject({ login: ann.remote.login, password: '' });

    const { dataDir, logs } = both.gateway;
    const files = readdirSync(dataDir).filter((name) => name.startsWith('store.sqlite'));
    const stored = Buffer.concat(files.map((name) => readFileSync(join(dataDir, name))));
    expect(stored.includes(ann.remote.login)).toBe(true);
    const seen = [stored, logs, (await ann.get('remoteaccounts/list')).text].join();
    expect(seen).not.toContain(ann.remote.password);
  });

  test('is kept by an edit that leaves it empty, and replaced by another', async () => {
    const ann = await both.join();
    const edit = (password: string) =>
      dataOf(ann.post(`remoteaccounts/edit/${ann.account}`, { ...ann.remote, password }));
    await edit('');
    expect(await codeOf(tryJob(ann))).toBe(100);
    await edit('wrong');
    expect(await tryJob(ann)).toMatchObject(refusedFor(`refused the login "${ann.remote.login}"`));
  });

  test("is useless without the gateway's secret", async () => {
    const ann = await both.join();
    const secret = 'another secret that is long enough to be one';
    await elsewhere(ann, { ...both.store.config, secret }, async (user) => {
      expect(await tryJob(user)).toMatchObject(refusedFor('Enter the password'));
      await dataOf(user.post(`remoteaccounts/edit/${ann.account}`, ann.remote));
      expect(await codeOf(tryJob(user))).toBe(100);
    });
  });

  test('that OBS no longer takes ends no job', async () => {
    const ann = await both.join();
    const { id } = await both.startJob(ann);
    both.obs.users.set(ann.remote.login, { password: 'changed' });
    expect(await ann.job(id)).toMatchObject({
      status: RUNNING,
      message: expect.stringContaining('refused the login'),
    });
  });
});

describe('the frontend', () => {
  test("is never sent the caller's own login, and asks for a remote account", async () => {
    const ann = await both.join({ hasAccount: false });
    expect(await tryJob(ann)).toMatchObject(refusedFor('Add a remote account'));
    expect(both.obs.calls.map(({ login }) => login)).not.toContain(ann.id);
  });

  test('names an account that is not confirmed', async () => {
    const ann = await both.join();
    both.obs.users.set(ann.remote.login, { ...ann.remote, isConfirmed: false });
    expect(await tryJob(ann)).toMatchObject(refusedFor('not yet approved (unconfirmed_user)'));
  });

  test.each([
    [403, 'create_project_no_permission'],
    [400, 'validation_failed'],
    [404, 'unknown_project'],
  ])('has its %i %s passed on as the reason', async (status, code) => {
    both.obs.intercept = ({ method }) => {
      if (method === 'PUT') throw new ObsError(status, 'No, see /srv/obs/secret', code);
    };
    expect(await tryJob(await both.join())).toMatchObject(refusedFor(`No, see … (${code})`));
  });

  test('throttles', async () => {
    both.obs.intercept = (_call, response) => Boolean(response.writeHead(429).end());
    expect(await tryJob(await both.join())).toMatchObject({ http: 200, code: 200 });
  });

  test('gives the targets where none are configured', async () => {
    const config = configFor({ url: both.obs.url, targets: undefined });
    await elsewhere(await both.join(), config, async (user) => {
      const { buildservice } = await dataOf(user.get('buildservices/get/1'));
      expect(buildservice.supportedtargets).toMatchObject([
        { name: 'openSUSE_Tumbleweed-i586' },
        { name: 'openSUSE_Tumbleweed-x86_64' },
      ]);
      expect(await codeOf(tryJob(user, 'openSUSE_Tumbleweed-x86_64'))).toBe(100);
      expect([...both.obs.projects.values()].at(-1)?.meta).toContain(
        '<path project="openSUSE:Factory" repository="snapshot"/>',
      );
    });
  });
});

test('a login that could name another project on OBS is refused', async () => {
  const ann = await both.join();
  for (const login of ['bob:ocs', '../bob', 'a"b']) {
    expect(await codeOf(ann.post('remoteaccounts/add', { type: 1, typeid: 1, login }))).toBe(400);
  }
});

test('a backend that is renamed keeps its data', async () => {
  const ann = await both.join();
  const { id } = await both.startJob(ann);
  const { here, obs } = both.store.config.backends;
  const config = {
    backends: { here, builds: obs },
    providers: [{ id: 'store', auth: 'here', services: { buildservice: 'builds' } }],
  };
  await elsewhere(ann, config, async (user) => {
    expect(await user.job(id)).toMatchObject({
      status: RUNNING,
      message: expect.stringContaining('Waiting'),
    });
  });
});
