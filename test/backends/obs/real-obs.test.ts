import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { dataOf } from '../../conformance/suite';
import { freshPostgres, postgres } from '../../support/database';
import { attica, kns, probes } from '../../support/probes';
import { runCli, spawnGateway } from '../../support/processes';
import { describeWith } from '../../support/requirements';
import { scratchDir } from '../../support/scratch';
import { eventually } from '../../support/servers';
import { compressed, tar, tarGz, zip } from './archives';
import { Builder, COMPLETED, FAILED, placeOf, RUNNING, TARGET } from './builder';
import { localObs, startLocalObs } from './real-server';
import { configFor } from './setup';

const PATIENCE_MS = 240_000;
jest.setTimeout(PATIENCE_MS + 60_000);

const LOGIN = { user: 'ann', password: 'a long password' };
const TARGETS = [
  TARGET,
  { ...TARGET, name: 'no-base', project: 'Nowhere' },
  { ...TARGET, name: 'no-scheduler', arch: 'aarch64' },
];

function specFile(build: string, tags = '') {
  const head = `Name: own\nVersion: 1\nRelease: 0\nSummary: Own\nLicense: MIT\n${tags}`;
  return `${head}\n%description\nOwn.\n%build\n${build}\n%files\n`;
}

/** Repeats `attempt` slowly, to leave the processor to the build. */
function patiently<T>(attempt: () => Promise<T>) {
  return eventually(() => sleep(400).then(attempt), PATIENCE_MS);
}

describeWith([...localObs, probes, postgres], 'a real OBS', () => {
  const folder = scratchDir();
  const flags = ['--config', join(folder, 'config.yaml'), '--data-dir', join(folder, 'data')];
  let obs: Awaited<ReturnType<typeof startLocalObs>>;
  let gateway: Awaited<ReturnType<typeof spawnGateway>>;
  let ann: Builder;

  const annAt = ({ v1 }: typeof gateway) => new Builder(v1.as(LOGIN.user, LOGIN.password));
  const onObs = async (path: string) => (await fetch(`${obs.url}/${path}`)).text();

  async function serve() {
    gateway = await spawnGateway(flags);
    ann = annAt(gateway);
  }

  async function viaAttica(operation: string, keys: Record<string, string | number> = {}) {
    // Attica logs in on an upload only after another call has.
    const options =
      operation === 'project.uploadSource' ? { ...LOGIN, after: 'project.list' } : LOGIN;
    const reply = await attica(`${gateway.url}/store/providers.xml`, operation, keys, options);
    expect(reply).toMatchObject({ error: null, statusCode: 100 });
    return reply;
  }

  function outcomeOf(id: string) {
    return patiently(async () => {
      const job = await ann.job(id);
      expect(job.status).not.toBe(RUNNING);
      return job;
    });
  }

  beforeAll(async () => {
    obs = await startLocalObs();
    const config = configFor(
      { url: obs.url, targets: TARGETS },
      { database: await freshPostgres() },
    );
    writeFileSync(flags[1], JSON.stringify(config));
    const user = ['user', 'add', LOGIN.user, '--password-stdin'];
    for (const command of [user, ['category', 'add', 'Tools']]) {
      const result = await runCli([...command, ...flags], { stdin: LOGIN.password });
      expect(result).toMatchObject({ status: 0 });
    }
    await serve();
  });
  afterAll(() => Promise.all([gateway?.stop(), obs?.stop()]));

  test('builds what Attica uploads into a package that KNewStuff installs', async () => {
    const summary = '100% %{name} %(exit 1)';
    const { resultingId: project } = await viaAttica('project.create', {
      name: 'Grüße Tool',
      version: '1.10',
      summary,
      description: 'BuildRequires: nothing-has-this\n%post\nexit 1',
    });
    const file = join(folder, 'upload');
    writeFileSync(file, tarGz({ 'tool-1.10/greeting.txt': 'Hello from the archive' }));
    await viaAttica('project.uploadSource', { id: project, file, filename: 'tool-1.10.tar.gz' });

    const [service] = (await viaAttica('buildservice.list')).data;
    const target = service.targets[0].id;
    const created = await viaAttica('job.create', { project, buildservice: service.id, target });
    const id = created.resultingId;
    expect(await outcomeOf(id)).toMatchObject({ status: COMPLETED });
    expect((await viaAttica('job.get', { id })).data).toMatchObject({ isCompleted: true });
    expect((await viaAttica('job.list', { project })).data).toMatchObject([{ id, target }]);
    expect((await viaAttica('job.output', { id })).data.output).toMatch(/Wrote: .*\.noarch\.rpm/);

    const [, store] = (await viaAttica('publisher.list')).data;
    const category = { name: 'Category', fieldtype: 'item', data: 'Tools' };
    await viaAttica('publisher.saveField', { project, ...category });
    await viaAttica('publisher.publish', { job: id, publisher: store.id });

    const [item] = await dataOf(gateway.v1.get('content/data'));
    expect(item).toMatchObject({ name: 'Grüße Tool', version: '1.10', personid: 'ann' });
    const providers = `${gateway.url}/store/providers.xml`;
    const home = scratchDir();
    const installed = await kns(providers, 'Tools', 'install', { id: item.id }, { home });
    const path = join(home, installed.data.installedFiles[0].path);

    const unpack = 'rpm2cpio | cpio --quiet -i --to-stdout "*/greeting.txt"';
    const input = readFileSync(path);
    expect(String(execFileSync('sh', ['-c', unpack], { input }))).toBe('Hello from the archive');
    const tags = execFileSync('rpm', ['-qp', '--queryformat', '%{summary} %{postin}', path]);
    expect(String(tags)).toBe(`${summary} (none)`);
  });

  test('builds two jobs from two replicas, over a restart, and publishes both', async () => {
    const archive = compressed('bzip2', tar({ one: '1', two: '2' }));
    const project = await ann.projectWithSource({ name: 'Twins' }, archive, 'twins.tar.bz2');
    const replica = await spawnGateway(flags);
    const ids = await Promise.all([ann, annAt(replica)].map((at) => at.startJob(project))).finally(
      () => replica.stop(),
    );
    await patiently(async () =>
      expect((await Promise.all(ids.map((id) => ann.output(id)))).join('')).not.toBe(''),
    );
    await gateway.stop('SIGKILL');
    await serve();

    for (const id of ids) {
      expect(await outcomeOf(id)).toMatchObject({ status: COMPLETED });
      await dataOf(ann.post(`publishing/publishtargetresult/${id}/1`));
    }
    const published = `published/${placeOf(await ann.job(ids[0])).project}/standard/noarch`;
    const rpms = async () => (await onObs(published)).match(/[\w.-]+\.rpm/g) ?? [];
    await patiently(async () =>
      expect(await rpms()).toEqual(Array(2).fill(expect.stringMatching(/^twins-1\.0-/))),
    );

    await dataOf(ann.post(`project/delete/${project}`));
    await patiently(async () => expect(await rpms()).toEqual([]));
  });

  test('cancels a running job and a waiting one', async () => {
    const project = await ann.createProject({ specfile: specFile('sleep 900') });
    const running = await ann.startJob(project);
    await patiently(async () => expect(await ann.output(running)).toContain('+ sleep 900'));
    const waiting = await ann.startJob(project);
    await patiently(async () => expect((await ann.job(waiting)).message).toContain('scheduled'));
    expect(await ann.output(running)).toContain('+ sleep 900');

    for (const id of [waiting, running]) await viaAttica('job.cancel', { id });
    const { project: home } = placeOf(await ann.job(running));
    await patiently(async () => {
      expect(await onObs(`build/${home}/_result`)).not.toMatch(/building|scheduled|dirty/);
    });
    for (const id of [waiting, running]) {
      const { data } = await viaAttica('job.get', { id });
      expect(data).toMatchObject({ isFailed: true, message: 'The job was cancelled.' });
    }
    expect(await ann.output(running)).toContain('+ sleep 900');
  });

  test('fails a job for its own error, and not for an outage', async () => {
    const specfile = specFile('unzip -p %{SOURCE0}\nexit 1', 'Source0: own.zip');
    const id = await ann.startJob(
      await ann.projectWithSource({ specfile }, zip('Oh no'), 'own.zip'),
    );
    await obs.stop();
    const during = await ann.get(`jobs/get/${id}`).finally(obs.start);
    expect(during).toMatchObject({ http: 503, code: 503 });

    expect(await outcomeOf(id)).toMatchObject({
      status: FAILED,
      message: expect.stringMatching(/Bad exit status .*%build/),
    });
    expect(await ann.output(id)).toContain('Oh no');
  });

  test.each([
    ['base', specFile('true', 'BuildRequires: no-such-thing'), 'nothing provides no-such-thing'],
    ['base', specFile('true', 'ExclusiveArch: s390x'), 'excludes x86_64'],
    ['base', 'This is no spec file.', 'can not parse'],
    ['no-base', specFile('true'), 'cannot build for this target'],
    ['no-scheduler', specFile('true'), 'does not build for the architecture aarch64'],
  ])('fails a job that would never start (%#)', async (target, specfile, reason) => {
    const id = await ann.startJob(await ann.createProject({ specfile }), target);
    expect(await outcomeOf(id)).toMatchObject({
      status: FAILED,
      message: expect.stringContaining(reason),
    });
  });

  test('has its targets tried by check', async () => {
    const { status, stdout, stderr } = await runCli(['check', ...flags]);
    expect(status).toBe(1);
    for (const finding of ['base exists', 'no project Nowhere', 'no architecture aarch64']) {
      expect(stdout + stderr).toContain(finding);
    }
  });
});
