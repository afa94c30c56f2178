import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { startCommunity } from '../conformance/embedded';
import { probes } from '../support/probes';
import { describeWith } from '../support/requirements';
import { boardTests } from './attica/boards';
import { contentTests } from './attica/content';
import { Desktop } from './attica/desktop';
import { peopleTests } from './attica/people';

/** The probe has one operation for each of Attica's calls. */
function callsFor(area: string) {
  const source = readFileSync(join(__dirname, `../probes/attica/operations_${area}.cpp`), 'utf8');
  return Array.from(source.matchAll(/\{"([\w.]+)", "[^"]*", PREPARE/g), ([, name]) => name);
}

describeWith(probes, "KDE's Attica on the embedded backend", () => {
  const desktop = new Desktop();

  beforeAll(async () => {
    desktop.community = await startCommunity();
  });

  afterAll(() => desktop.community.gateway.close());

  test('finds the provider and its services', async () => {
    const { url } = desktop.community.gateway;
    const { data } = await desktop.try('provider.info');
    expect(data.baseUrl).toBe(`${url}/community/ocs/v1/`);
    const { achievement, ...services } = data.services;
    expect(achievement.has).toBe(false);
    for (const [name, service] of Object.entries(services)) {
      expect({ name, service }).toEqual({ name, service: { has: true, version: '1.6' } });
    }
    expect(await desktop.call('config')).toMatchObject({
      version: '1.6',
      host: new URL(url).host,
      ssl: false,
    });
  });

  peopleTests(desktop);
  contentTests(desktop);
  boardTests(desktop);

  test.each([
    ['list', { content: 1, id: 2, user: 'ann' }],
    ['add', { content: 1, name: 'First' }],
    ['edit', { content: 1, id: 2, name: 'First' }],
    ['delete', { content: 1, id: 2 }],
    ['setProgress', { id: 2, progress: 1, timestamp: '2026-01-31T10:00:00Z' }],
    ['reset', { id: 2 }],
  ])('is told that achievement.%s is not supported', async (call, keys) => {
    expect(await desktop.try(`achievement.${call}`, keys, 'ann')).toMatchObject({
      error: 'OcsError',
      statusCode: 405,
      message: expect.stringContaining('not supported'),
    });
  });

  test('has no call, outside the build service, that the tests above leave out', () => {
    const expected = [
      'provider.info',
      ...['community', 'content', 'achievement'].flatMap(callsFor),
    ];
    expect([...desktop.called].sort()).toEqual(expected.sort());
  });
});
