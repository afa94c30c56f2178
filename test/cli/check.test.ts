import { startKdeStore } from '../backends/kde-store';
import { configFile } from '../support/config-file';
import { startGateway } from '../support/gateway';
import { runCli } from '../support/processes';
import { freePort, listen } from '../support/servers';

const check = (config: object | string) => runCli(['check', '--config', configFile(config)]);
const webSite = () =>
  listen((_request, response) => response.setHeader('content-type', 'text/html').end('<html>Hi'));

test('says what works, and exits with 0', async () => {
  const store = await startKdeStore();
  const port = await freePort();
  const config = {
    server: { port, publicUrl: `http://127.0.0.1:${port}` },
    backends: { store: { type: 'ocs', url: store.url } },
    providers: [{ id: 'main', services: { content: 'store' } }],
  };
  const gateway = await startGateway(config);
  const { status, stdout } = await check(config);
  await Promise.all([gateway.close(), store.close()]);

  expect(stdout).toContain('publicUrl leads here');
  expect(stdout).toMatch(/content: \d+ of 17 operations, from store\. Not POST content\/vote/);
  expect(stdout).toContain('Everything works.');
  expect(status).toBe(0);
});

test('says what to mend, and exits with 1', async () => {
  const site = await webSite();
  const nobody = `127.0.0.1:${await freePort()}`;
  const { status, stdout } = await check({
    server: { port: 0, publicUrl: site.url },
    cache: { redis: `redis://:redis-secret@${nobody}` },
    backends: {
      page: { type: 'ocs', url: site.url },
      gone: { type: 'ocs', url: `http://${nobody}/` },
      here: { type: 'local' },
    },
    providers: [{ id: 'main', services: { content: 'page', privatedata: 'here' } }],
  });
  await site.close();

  expect(stdout).toMatch(/FAILED +publicUrl does not lead to this gateway/);
  expect(stdout).toMatch(/FAILED +Redis is unreachable: .*ECONNREFUSED/);
  expect(stdout).toMatch(/FAILED .*web page.*where an OCS API was expected/);
  expect(stdout).toMatch(
    /FAILED +The backend cannot be reached \(ECONNREFUSED\)\.\n +Check its url/,
  );
  expect(stdout).toMatch(/warning +No provider uses it/);
  expect(stdout).toMatch(/FAILED +content: out of order until the backend page works/);
  expect(stdout).toMatch(/FAILED +privatedata: 0 of 6 .*\n +Give the provider an auth backend/);
  expect(stdout).not.toContain('redis-secret');
  expect(status).toBe(1);
});

test('serve and check give one message for a bad configuration, without a stack trace', async () => {
  const path = configFile('server:\n  prot: 80\n');
  const stderr = `${path}, line 2: Unknown key server.prot. Did you mean port?\n`;
  const results = await Promise.all(
    ['serve', 'check'].map((name) => runCli([name, '--config', path])),
  );
  expect(results).toEqual(Array(2).fill({ status: 1, stdout: '', stderr }));
});

test('serve explains a busy port', async () => {
  const site = await webSite();
  const result = await runCli(['serve', '--config', configFile({ server: { port: site.port } })]);
  await site.close();

  expect(result.status).toBe(1);
  expect(result.stderr).toMatch(/^Cannot listen on 127.0.0.1, port \d+: .* already in use.*\n$/);
});
