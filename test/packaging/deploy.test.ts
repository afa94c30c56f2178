import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { loadConfig } from '../../src/config/load';
import { PROJECT_DIR, run } from '../support/processes';
import { describeWith, program } from '../support/requirements';
import { scratchDir } from '../support/scratch';

const deployed = (name: string) => join(PROJECT_DIR, 'deploy', name);

describeWith(program('docker-compose'), 'the compose file', () => {
  const resolveWith = (env: Record<string, string>) =>
    run('docker-compose', ['--file', deployed('compose.yaml'), 'config'], { env });

  test('gives two replicas a valid configuration with Redis and PostgreSQL', async () => {
    const secret = 'a-secret-that-is-long-enough';
    const { stdout, stderr } = await resolveWith({ OCS_SECRET: secret, POSTGRES_PASSWORD: 'pw' });
    expect(stderr).toBe('');

    const { deploy, environment } = parse(stdout).services.gateway;
    expect(deploy.replicas).toBe(2);
    expect(await loadConfig({ config: deployed('gateway.yaml') }, environment)).toMatchObject({
      secret,
      database: 'postgres://ocs:pw@postgres/ocs',
      cache: { redis: 'redis://redis' },
      server: { trustProxy: 1 },
    });
  });

  test('has no preset secret', async () => {
    const { stderr } = await resolveWith({ OCS_SECRET: '', POSTGRES_PASSWORD: 'pw' });
    expect(stderr).toContain('set it in deploy/.env');
  });
});

describeWith(program('systemd-analyze'), 'the systemd unit', () => {
  test('is valid', async () => {
    // systemd-analyze wants the command to exist.
    const unit = readFileSync(deployed('ocs-gateway.service'), 'utf8');
    const path = join(scratchDir(), 'ocs-gateway.service');
    writeFileSync(path, unit.replace('ExecStart=ocs-gateway ', 'ExecStart=true '));

    const { status, stderr } = await run('systemd-analyze', ['verify', path]);
    expect(stderr).not.toContain('ocs-gateway');
    expect(status).toBe(0);
  });
});
