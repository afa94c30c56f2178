import { MAX_LOG_BYTES } from '../../../src/adapters/obs/jobs';
import { codeOf, dataOf } from '../../conformance/suite';
import { eventually } from '../../support/servers';
import { tarGz } from './archives';
import { COMPLETED, FAILED, RUNNING } from './builder';
import { type Both, type Member, startBoth } from './setup';
import { ObsError } from './stand-in/backend';

let both: Both;
let ann: Member;
beforeAll(async () => {
  both = await startBoth({ maxWait: '1h' });
  ann = await both.join();
});
afterAll(() => both.close());
afterEach(() => {
  both.obs.intercept = undefined;
  jest.restoreAllMocks();
});

const failedFor = (reason: string) => ({
  status: FAILED,
  message: expect.stringContaining(reason),
});

function letMinutesPass(minutes: number) {
  jest.spyOn(Date, 'now').mockImplementation(() => new Date().getTime() + minutes * 60_000);
}

describe('a job', () => {
  test('runs until OBS has an outcome, which then stands', async () => {
    const { id, build } = await both.startJob(ann);
    for (const code of ['unknown', 'blocked', 'dispatching', 'building', 'finished', 'signing']) {
      build.code = code;
      expect([code, (await ann.job(id)).status]).toEqual([code, RUNNING]);
    }
    build.succeed();
    expect(await ann.job(id)).toMatchObject({ status: COMPLETED, progress: 1 });
    expect(build.has('build')).toBe(false);
    build.code = 'failed';
    expect(await ann.job(id)).toMatchObject({ status: COMPLETED });
  });

  test('takes its target by id too, and keeps the source that it was started with', async () => {
    const { project, build: first } = await both.startJob(ann);
    const { buildservice } = await dataOf(ann.get('buildservices/get/1'));
    const target = buildservice.supportedtargets[0].id;
    await dataOf(ann.upload(project, tarGz({ NEWS: 'Changed' }), 'tool-2.0.tar.gz'));

    expect(await ann.job(await ann.startJob(project, target))).toMatchObject({ target, project });
    expect([...first.files.keys()]).toEqual(['tool.spec', 'tool-1.0.tar.gz']);
    expect(first.files.get('tool-1.0.tar.gz')).toEqual(tarGz());
  });

  test('that fails gives the error in its log, without the paths on the server', async () => {
    const { id, build } = await both.startJob(ann);
    build.code = 'failed';
    build.log = Buffer.from('[  9s] error: Bad exit status from /var/tmp/rpm-tmp.HRA (%build)\n');
    expect(await ann.job(id)).toMatchObject(failedFor('Bad exit status from … (%build)'));
  });

  test.each([
    ['unresolvable', 'nothing provides gcc', 'nothing provides gcc'],
    ['broken', 'can not parse name', 'can not parse name'],
    ['excluded', '', 'excludes x86_64'],
  ])('that is %s fails, once the scheduler has caught up', async (code, details, reason) => {
    const { id, build, onObs } = await both.startJob(ann);
    Object.assign(build, { code, details });
    onObs.repositoryState = 'code="building" dirty="true"';
    expect(await ann.job(id)).toMatchObject({ status: RUNNING });
    onObs.repositoryState = 'code="building"';
    expect(await ann.job(id)).toMatchObject(failedFor(reason));
    expect(await ann.output(id)).toContain(reason);
  });

  test('fails when its package is removed on OBS', async () => {
    const { id, onObs } = await both.startJob(ann);
    onObs.packages.clear();
    expect(await ann.job(id)).toMatchObject(failedFor('removed'));
  });

  test('fails when it stays switched off, or waits past maxWait, but not for a long build', async () => {
    const [off, waiting, slow] = await Promise.all([1, 2, 3].map(() => both.startJob(ann)));
    off.build.meta = '';
    slow.build.code = 'building';
    expect(await ann.job(off.id)).toMatchObject({ status: RUNNING });

    letMinutesPass(5);
    expect(await ann.job(off.id)).toMatchObject(failedFor('disabled'));
    expect(await ann.job(waiting.id)).toMatchObject({ status: RUNNING });

    letMinutesPass(61);
    expect(await ann.job(waiting.id)).toMatchObject(failedFor('did not start the build in time'));
    expect(waiting.build.has('build')).toBe(false);
    expect(await ann.job(slow.id)).toMatchObject({ status: RUNNING });
  });
});

describe('cancelling', () => {
  test('takes a waiting job out of the queue, and leaves the others', async () => {
    const { id, build, project } = await both.startJob(ann);
    const other = await both.startJob(ann, project);
    await dataOf(ann.post(`jobs/cancel/${id}`));
    expect([build.has('build'), other.build.has('build')]).toEqual([false, true]);
    expect(await ann.job(id)).toMatchObject(failedFor('cancelled'));
    expect(await codeOf(ann.post(`jobs/cancel/${id}`))).toBe(103);
  });

  test('stops a running job even where OBS passes over the first abort', async () => {
    const { id, build } = await both.startJob(ann);
    Object.assign(build, { code: 'building', ignoresAborts: 1, log: Buffer.from('So far') });
    await dataOf(ann.post(`jobs/cancel/${id}`));
    await eventually(async () => {
      expect(await ann.job(id)).toMatchObject(failedFor('cancelled'));
      expect(build.has('build')).toBe(false);
    });
    expect(build.code).toBe('failed');
    expect(await ann.output(id)).toBe('So far');
  });
});

describe('a log', () => {
  test('is read at once while the job waits or runs', async () => {
    const { id, build } = await both.startJob(ann);
    expect(await ann.output(id)).toBe('');
    build.code = 'building';
    for (const log of ['', 'Grüße <b>\n']) {
      build.log = Buffer.from(log);
      expect(await ann.output(id)).toBe(log);
    }
  });

  test('stays well-formed XML whatever a build prints', async () => {
    const { id, build } = await both.startJob(ann);
    build.log = Buffer.from('\x1b[31mred\0 \xff ]]>', 'latin1');
    const { text } = await ann.get(`jobs/getoutput/${id}`, { format: 'xml' });
    expect(text).toContain('<output>\ufffd[31mred\ufffd \ufffd ]]&gt;</output>');
  });

  test('past the limit gives its last whole lines, and fetches no others', async () => {
    const { id, build } = await both.startJob(ann);
    build.log = Buffer.from(`${'A line of the log\n'.repeat(500_000)}The end\n`);
    const output = await ann.output(id);
    expect(output).toMatch(/^\[The first \d+ bytes are left out.*\]\nA line of the log\n/);
    expect(output.endsWith('log\nThe end\n')).toBe(true);
    const start = Number(both.obs.calls.at(-1)?.query.get('start'));
    expect(build.log.length - start).toBe(MAX_LOG_BYTES);
  });
});

describe('an outage', () => {
  const OUTAGES: Record<string, NonNullable<Both['obs']['intercept']>> = {
    'a dropped connection': (_call, response) => Boolean(response.destroy()),
    "a proxy's 404": (_call, response) => Boolean(response.writeHead(404).end('<h1>Gone</h1>')),
    'a web page': (_call, response) => Boolean(response.end('<html>Back soon</html>')),
    'a daemon that is down': () => {
      throw new ObsError(400, 'connect to 127.0.0.1:5252: Connection refused');
    },
  };

  test.each(Object.keys(OUTAGES))('fails no job: %s', async (outage) => {
    const [running, done] = [await both.startJob(ann), await both.startJob(ann)];
    done.build.succeed();
    await ann.job(done.id);

    both.obs.intercept = OUTAGES[outage];
    expect(await ann.get(`jobs/get/${running.id}`)).toMatchObject({ http: 503, code: 503 });
    expect(await ann.job(done.id)).toMatchObject({ status: COMPLETED });
    expect(await codeOf(ann.get(`project/get/${running.project}`))).toBe(100);

    both.obs.intercept = undefined;
    expect(await eventually(() => ann.job(running.id))).toMatchObject({ status: RUNNING });
  });

  test('while a job is made leaves no part of it', async () => {
    const user = await both.join();
    const { id, project, onObs } = await both.startJob(user);
    both.obs.intercept = ({ query }, response) =>
      query.get('cmd') === 'copy' && Boolean(response.writeHead(502).end());
    expect(await codeOf(user.post(`jobs/create/${project}/1/base`))).toBe(503);
    expect((await dataOf(user.get('jobs/list'))).buildjobs).toMatchObject([{ id }]);
    expect([...onObs.packages.keys()].filter((name) => name.includes('-job-'))).toHaveLength(1);
  });
});
