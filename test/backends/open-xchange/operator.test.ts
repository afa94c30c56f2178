import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stringify } from 'yaml';
import { startGateway } from '../../support/gateway';
import { runCli } from '../../support/processes';
import { scratchDir } from '../../support/scratch';
import { configFor, useOffice } from './office';

const office = useOffice();

describe('what is advertised', () => {
  async function servicesAt({ url }: { url: string }) {
    const xml = await (await fetch(`${url}/providers.xml`)).text();
    return [...xml.matchAll(/<(\w+) ocsversion/g)].map(([, name]) => name).sort();
  }

  test('is what is served', async () => {
    const served = ['content', 'event', 'message', 'person', 'privatedata'];
    expect(await servicesAt(office.gateway)).toEqual(served);
    const discovery = await (await fetch(`${office.gateway.url}/ocs-provider/`)).json();
    expect(Object.keys(discovery.services).sort()).toEqual(['PRIVATE_DATA', 'PROVISIONING']);
  });

  test.each(['friend', 'content'])('cannot be made to include %s', async (service) => {
    const providers = [{ id: 'office', auth: 'ox', services: { [service]: 'ox' } }];
    const withoutFolders = configFor(office.server.url, {});
    await expect(startGateway({ ...withoutFolders, providers })).rejects.toThrow(service);
  });
});

describe('ocs-gateway check', () => {
  async function check(url: string) {
    const dataDir = scratchDir();
    const file = join(dataDir, 'gateway.yaml');
    writeFileSync(file, stringify({ ...configFor(url), dataDir }));
    const { status, stdout, stderr } = await runCli(['check', '--config', file]);
    return { status, output: stdout + stderr };
  }

  test('knows the API without spending a login', async () => {
    const output = expect.stringContaining('Open-Xchange answers');
    expect(await check(office.server.url)).toEqual({ status: 0, output });
    expect(office.server.calls).toEqual(['user get']);
  });

  test('says what to mend where the address lacks the path of the API', async () => {
    const output = expect.stringContaining('Set url to the base of the HTTP API');
    expect(await check(new URL(office.server.url).origin)).toEqual({ status: 1, output });
  });
});
